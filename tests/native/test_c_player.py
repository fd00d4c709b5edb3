"""The C player in a plain C host: as shipped, under the sanitizers, and under Wine."""

import re
import shutil
from pathlib import Path
from urllib.parse import quote

import fmpy
import pytest
from helpers.needs import program
from helpers.processes import run
from helpers.profiles import made
from native.compiling import HEADERS, NATIVE

import dhw_fmu


def test_every_usual_spelling_of_a_location_plays_the_year(host, work):
    folder = Path.cwd() / "Jürgen's 100% a%20b #1" / ("long" * 35) / ("path" * 35)
    shutil.copytree(work / "fmu/resources", folder / "resources")
    plain = f"Z:{folder}" if host.env else str(folder)
    escaped = quote(plain, safe="/:").lstrip("/")
    roots = [plain, folder.relative_to(Path.cwd()), f"file:///{plain.lstrip('/')}"]
    roots += [start + escaped for start in ("file:/", "file:///", "FILE://localhost/", "file:////")]
    locations = [f"{root}{end}" for root in roots for end in ("", "/resources", "/resources/")]
    if host.env:
        backslashed = plain.replace("/", "\\") + "\\resources\\"
        locations += [backslashed, backslashed.encode("cp1252"), f"\\\\?\\{backslashed}"]
        locations += [f"file://{escaped}", f"file:///{backslashed}", f"file:///{quote(plain)}"]
    litres = made().volume_l
    assert host("play", *locations) == [f"{litres:.3f} {litres:.3f}"] * 3 * len(locations)


def test_a_missing_cut_altered_or_foreign_resource_is_refused(host, work):
    good = (work / "fmu/resources/profile.bin").read_bytes()
    fmpy.extract(dhw_fmu.build_fmu(path="other.fmu", fmi=3, seed=2), "other")
    contents = {
        "empty": (b"", "cut short"),
        "head": (good[:60], "cut short"),
        "cut": (good[:-1], "cut short"),
        "longer": (good + b"\0", "altered"),
        "altered": (good[:5000] + bytes([good[5000] ^ 1]) + good[5001:], "altered"),
    }
    for name, (content, _) in contents.items():
        Path(name).mkdir()
        Path(name, "profile.bin").write_bytes(content)
    Path("folder/profile.bin").mkdir(parents=True)
    expected = {name: word for name, (_, word) in contents.items()}
    expected |= {"missing": "cannot read", "folder": "cannot read", "other": "wrong GUID"}
    said = host("play", *expected)
    assert len(said) == 3 * len(expected)
    for place, word in enumerate(expected.values()):
        assert all(line.startswith("refused") and word in line for line in said[3 * place :][:3])


def test_wrong_calls_get_an_error_and_a_message(host, work):
    assert host("misuse", work / "fmu") == ["160 checks"]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_our_declarations_match_the_official_headers_and_are_complete(version, work):
    header = (HEADERS / f"fmi{version}Function{'s' if version == 1 else 'Types'}.h").read_text()
    if version == 1:
        header = re.sub(
            r"(?s)FMI 1.0 for Model Exchange Functions.*(?=FMI 1.0 for Co-Sim)", "", header
        )
    names = set(re.findall(rf"fmi{version}(\w+)TYPE", header)) | {"GetVersion"}
    assert len(names) == {1: 25, 2: 44, 3: 75}[version]
    prefix = "dhw_fmi1_fmi" if version == 1 else f"fmi{version}"
    lines = [
        "#include <stddef.h>",
        f'#include "fmi{version}Functions.h"',
        f'#include "fmi/fmi{version}.c"',
    ]
    lines += [f"fmi{version}{name}TYPE *is_{name} = {prefix}{name};" for name in names]
    Path("check.c").write_text("\n".join(lines))
    includes = [f"-I{folder}" for folder in (HEADERS, NATIVE, work)]
    run(
        program("cc"),
        "-std=c11",
        "-Wall",
        "-Werror",
        "-DOFFICIAL_HEADERS",
        *includes,
        "-c",
        "check.c",
    )
    for library in work.glob("fmu/binaries/*/*"):
        if library.suffix != ".dylib":  # Mach-O compresses its names
            content = library.read_bytes()
            assert [name for name in names if f"{prefix}{name}\0".encode() not in content] == []
