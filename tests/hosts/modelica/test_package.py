"""The Modelica package as files: what it holds, where it may be written, and its syntax."""

import re
from pathlib import Path

import pytest
from helpers.files import NASTY_NAME, saved
from helpers.openmodelica import omc
from helpers.profiles import made

import dhw_fmu
from dhw_fmu import InputError, write_modelica
from dhw_fmu.hosts.modelica import binaries
from dhw_fmu.hosts.modelica.package import package_files


@pytest.fixture(scope="module")
def day():
    return made(days=1)


def files_in(folder):
    paths = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def classes(files):
    return {name: data.decode() for name, data in files.items() if name.endswith(".mo")}


@pytest.mark.parametrize("within", ["", "Project.Loads"])
def test_rumoca_parses_every_file(within):
    rumoca = pytest.importorskip("rumoca")
    texts = classes(package_files(made(days=1, name=NASTY_NAME), "Wasser", within))
    assert len(texts) == 9
    for name, text in texts.items():
        faults = [str(found) for found in rumoca.validate_source(text) if "error" in str(found)]
        assert faults == [], name
        assert "error" in str(rumoca.validate_source(text.replace(";", "(;", 2))), name


def test_the_package_refers_only_to_itself_and_the_standard_library(day):
    files = package_files(day, "Wasser")
    text = "\n".join(classes(files).values())
    assert re.findall(r"uses\((.*)\),", text) == ['Modelica(version="4.0.0")']
    folders = {name.rpartition("/")[0] for name in files} | {"Resources/Library"}
    links = re.findall(r"modelica://([\w./]+)", text)
    assert len(links) > 20
    for link in links:
        package, path = re.fullmatch(r"(\w+)[./](.*)", link).groups()
        assert package == "Wasser"
        assert path in files or path in folders or f"{path.replace('.', '/')}.mo" in files, link
    for folder in ("", "Examples/"):
        found = re.findall(rf"(?m)^{folder}(\w+)(?:/package)?\.mo$", "\n".join(files))
        assert set(files[f"{folder}package.order"].decode().split()) == set(found) - {"package"}


def test_only_an_outermost_package_has_a_version(day):
    assert f'version="{dhw_fmu.__version__}",'.encode() in package_files(day)["package.mo"]
    assert b"version=" not in package_files(day, "DHW", "Project")["package.mo"]


def test_a_users_text_stays_text_in_the_documentation():
    guide = package_files(made(days=1, name=NASTY_NAME))["UsersGuide.mo"].decode("ascii")
    assert "&quot;q&quot;, a;b! &lt;b&gt;&amp;&lt;/script&gt; end; %s $x$ \\\\ &#252;" in guide


def test_an_earlier_package_is_replaced_whole_and_the_users_files_stay(day, monkeypatch):
    with monkeypatch.context() as older_version:
        older_version.setattr(binaries, "library_name", lambda: "dhw_fmu_00000000")
        write_modelica(made(days=2, households=4), Path("DHW"))
    order = Path("DHW/Examples/package.order")
    order.write_text(order.read_text() + "Mine\n", "utf-8-sig", newline="\r\n")
    tap = Path("DHW/Tap.mo")
    tap.write_text(tap.read_text(), newline="\r\n")  # as Git checks it out on Windows
    theirs = {"Examples/Mine.mo": b"model Mine end Mine;", "Resources/Data/notes.txt": b"x"}
    for name, content in theirs.items():
        Path("DHW", name).write_bytes(content)
    write_modelica(day, Path("DHW"))
    theirs["Examples/package.order"] = b"WaterHeater\nBlockOfFlats\nMine\n"
    assert files_in("DHW") == package_files(day) | theirs


def test_a_changed_file_is_not_replaced(day):
    write_modelica(day, Path("DHW"))
    saved("DHW/Examples/WaterHeater.mo", "a morning's work")
    before = files_in("DHW")
    with pytest.raises(InputError, match=r"WaterHeater\.mo: this file was changed .* Move or"):
        write_modelica(made(days=2), Path("DHW"))
    assert files_in("DHW") == before


def test_a_users_file_is_not_replaced_by_one_that_is_new_in_the_package(day):
    write_modelica(day, Path("DHW"))
    contents = Path("DHW/Resources/contents.txt")
    contents.write_text(re.sub(r".*  Tap.mo\n", "", contents.read_text()))
    with pytest.raises(InputError, match=r"Tap\.mo: dhw-fmu did not write this file"):
        write_modelica(day, Path("DHW"))


def test_the_list_of_files_cannot_lead_out_of_the_folder(day):
    write_modelica(day, Path("DHW"))
    outside = saved("licence.txt", Path("DHW/Resources/license.txt").read_text()).resolve()
    contents = Path("DHW/Resources/contents.txt")
    (digest,) = re.findall(r"(\w+)  Resources/license.txt", contents.read_text())
    paths = ("../licence.txt", "Resources/../../licence.txt", outside)
    contents.write_text(contents.read_text() + "".join(f"{digest}  {path}\n" for path in paths))
    write_modelica(day, Path("DHW"))
    assert outside.exists()


@pytest.mark.parametrize("name", ["package.mo", "thesis/chapter1.tex", "Resources/contents.txt"])
def test_other_peoples_folder_is_left_alone(day, name):
    saved(f"Mine/{name}", "mine")
    with pytest.raises(InputError, match="Mine: this folder holds other files"):
        write_modelica(day, Path("Mine"))
    assert files_in("Mine") == {name: b"mine"}


@pytest.mark.parametrize(
    ("name", "advice"),
    [("Warm Wasser", "Warm_Wasser"), ("Häuser", "Haeuser"), ("24flats", "dhw_24flats")]
    + [(taken, "DHW") for taken in ("model", "Modelica", "Real", "DHW.zip", "package.mo")],
)
def test_a_name_that_modelica_refuses_is_refused(day, name, advice):
    with pytest.raises(InputError, match=f"Call the folder {advice}.$"):
        write_modelica(day, Path(name))
    assert not list(Path().iterdir())


def test_a_package_in_a_users_library_is_named_after_it(cli):
    saved("Project/package.mo", "package Project end Project;")
    assert "Project.DHW.Examples.WaterHeater" in cli("modelica", "-o", "Project/DHW").out
    assert Path("Project/DHW/package.mo").read_text().startswith("within Project;")
    assert Path("Project/DHW/Tap.mo").read_text().startswith("within Project.DHW;")


def test_the_current_folder_gives_its_name(day, monkeypatch):
    saved("Here/.git/HEAD", "x")
    monkeypatch.chdir("Here")
    write_modelica(day, Path())
    assert "\npackage Here " in Path("package.mo").read_text()


def test_the_command_gives_the_blocks_the_models_settings_as_defaults(cli):
    settings = ["--households", "6", "--seed", "9", "--step", "6min", "--set", "days=7"]
    settings += ["--set", "circulation.loss_w=450"]
    outcome = cli("modelica", "flats", "-o", "lib/Haus", *settings)
    assert outcome.status == 0 and "simulate Haus.Examples.WaterHeater" in outcome.out
    text = Path("lib/Haus/Internal.mo").read_text()
    assert re.findall(r"(households|LossPerHousehold|seed|step)(?:\(min=1\))? = (\d+)", text) == [
        ("households", "6"),
        ("LossPerHousehold", "75"),
        ("seed", "9"),
        ("step", "360"),
    ]
    assert cli("stats", "lib/Haus/Resources/Data/own.toml", "--json").json == (
        cli("stats", "flats", *settings, "--json").json
    )


def test_the_command_refuses_a_file_for_a_folder_and_writes_nothing_for_a_bad_model(cli):
    saved("DHW", "mine")
    assert cli("modelica", "-o", "DHW").refused("DHW: this is a file")
    assert cli("modelica", "-o", "New", "--households", "0").refused("households")
    assert files_in(".") == {"DHW": b"mine"}


@pytest.mark.openmodelica
def test_a_project_that_uses_the_released_library_loads_this_one_with_no_warning(day):
    dhw_fmu.write_modelica(day, "DHW")
    saved("Project.mo", 'package Project annotation(uses(DHW(version="1.2.0"))); end Project;')
    said = omc('loadFile("DHW/package.mo"); loadFile("Project.mo"); getErrorString();')
    assert "fully compatible" in said and "Warning" not in said
