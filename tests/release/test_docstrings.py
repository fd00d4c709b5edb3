"""Each public name has its entry in the reference, and an example that is right."""

import doctest
import inspect
import re
from operator import attrgetter
from pathlib import Path

import pytest
from helpers.files import ROOT

import dhw_fmu
from dhw_fmu.ui import manual, reference

RECORDED = (ROOT / "tests/release/public_names.txt").read_text(encoding="utf-8")
NAMES = sorted(set(dhw_fmu.__all__) - {"__version__"})
MEMBERS = [
    f"{owner}.{member}"
    for owner, member in re.findall(r"(?m)^python (\w+)\.(\w+)$", RECORDED)
    if member != "__rmul__"  # the same function as __mul__
]
FIELDS = [
    name
    for name in MEMBERS
    if name.split(".")[1] in getattr(dhw_fmu, name.split(".")[0]).__dataclass_fields__
]
ENTRIES = [*NAMES, *(name for name in MEMBERS if name not in FIELDS)]


def names_in(section, docstring):
    body = re.search(rf"(?ms)^{section}:\n(.*?)(^\S|\Z)", docstring)
    heads = re.findall(r"(?m)^    (\S[^:]*):", body[1] if body else "")
    return set(re.findall(r"\w+", " ".join(heads)))


@pytest.mark.parametrize("name", ENTRIES)
def test_the_example_runs_by_itself(name):
    docstring = inspect.getdoc(attrgetter(name)(dhw_fmu))
    assert docstring.partition("\n")[0].endswith(".") and "\nExample:\n" in docstring
    example = doctest.DocTestParser().get_doctest(docstring, {}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 1 and outcome.failed == 0


@pytest.mark.parametrize("name", [name for name in ENTRIES if "__" not in name])
def test_the_arguments_are_those_that_are_described(name):
    public = attrgetter(name)(dhw_fmu)
    if inspect.isfunction(public) or public in (dhw_fmu.Model, dhw_fmu.Profile):
        arguments = set(inspect.signature(public).parameters) - {"self"}
        assert arguments == names_in("Args", inspect.getdoc(public))
    if inspect.isfunction(public):
        assert "\nReturns:\n" in inspect.getdoc(public)


def test_the_classes_describe_their_public_fields_and_no_others():
    described = [
        f"{name}.{field}"
        for name in NAMES
        for field in names_in("Attributes", inspect.getdoc(getattr(dhw_fmu, name)))
    ]
    assert sorted(described) == sorted(FIELDS)


def test_the_reference_has_every_public_name_and_no_other():
    html = manual.content(reference.PAGE)[0].decode()
    assert sorted(re.findall(r"<h[23] [^>]*><code>([\w.]+)</code>", html)) == sorted(ENTRIES)
    assert "tap_flows" not in html and "limit_is_shared" not in html


def test_on_a_code_host_each_name_leads_to_its_docstring():
    page = ROOT / reference.PAGE
    links = reference.LINK.findall(page.read_text(encoding="utf-8"))
    assert {name: (page.parent / file).resolve() for name, file in links} == {
        name: Path(inspect.getfile(inspect.unwrap(getattr(dhw_fmu, name)))).resolve()
        for name in NAMES
    }
