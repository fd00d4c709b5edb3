"""A message keeps its identity and values, and each one has its German."""

import ast
import copy
import pickle
import string
import tomllib
from pathlib import Path

import pytest

from dhw_fmu.core.as_text import grouped, shown
from dhw_fmu.core.errors import InputError, located, suggest
from dhw_fmu.core.messages import Message, Wording, joined, message_of
from dhw_fmu.writing.languages import PACKAGE, german, worded

FOLDERS = sorted({path.parent.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py")})
NOT_ON_THE_PAGE = ("batch", "cli", "hosts/energyplus")  # so their messages need no German


def is_general(path, call):
    """Whether the call is one of those that make a Message of any template."""
    in_core = path in (PACKAGE / "core/messages.py", PACKAGE / "core/errors.py")
    return in_core and not isinstance(call.args[0], ast.Constant)


def templates_in(folder):
    for path in (PACKAGE / folder).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            called = getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""
            if called in ("Message", "refusal") and not is_general(path, node):
                assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}: no literal"
                yield node.args[0].value


def entries_in(folder):
    for path in (PACKAGE / folder).glob("*.de.toml"):
        yield from tomllib.loads(path.read_text(encoding="utf-8")).items()


def fields(template):
    return {name for _, name, *_ in string.Formatter().parse(template) if name is not None}


def has_words(template):
    return any(sign.isalpha() for text, *_ in string.Formatter().parse(template) for sign in text)


@pytest.mark.parametrize("folder", FOLDERS)
def test_each_template_has_its_german_and_no_other_is_kept(folder):
    used, entries = set(templates_in(folder)), dict(entries_in(folder))
    if folder not in NOT_ON_THE_PAGE:
        assert sorted(filter(has_words, used - german().keys())) == []
    assert sorted(entries.keys() - used) == []
    assert [text for text in entries if fields(text) != fields(entries[text])] == []
    assert [text for text in entries if entries[text] != german()[text]] == [], "worded twice"


def test_numbers_get_the_decimal_mark_and_names_keep_their_points():
    message = Message(
        "{file} has {share:.1f} %, {volume} l, {value} and {count}.",
        file=Path("a.1.csv"),
        share=2.54,
        volume=grouped(1234.5, 1),
        value=shown(0.25),
        count=3,
    )
    assert message == "a.1.csv has 2.5 %, 1 234.5 l, 0.25 and 3."
    catalogue = {message.template: "{file} hat {share:.1f} %, {volume} l, {value} und {count}."}
    assert Wording(catalogue, ",")(message) == "a.1.csv hat 2,5 %, 1 234,5 l, 0,25 und 3."


def test_a_users_text_is_never_taken_for_a_template():
    name = "Choose from: {choices}."
    assert worded(joined([name, suggest("x", [name])], " {} "), "de") == (
        f"{name} {{}} Zur Wahl stehen: {name}."
    )


@pytest.mark.parametrize("passed_on", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_located_error_keeps_its_identity_in_another_process(passed_on):
    with pytest.raises(InputError) as caught, located("house.toml"):
        raise InputError(suggest("dais", ["days"]))
    error = passed_on(caught.value)
    assert str(error) == 'house.toml: Did you mean "days"?'
    assert worded(message_of(error), "de") == "house.toml: Meinten Sie „days“?"
