"""The C player in a plain C host: as shipped, under the sanitizers, and under Wine."""

import re
import shutil
import sys
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import fmpy
import pytest
from support import ROOT, made, program, run

import dhw_fmu
from dhw_fmu.fmu.variables import c_header

HERE = Path(__file__).parent
NATIVE = ROOT / "dhw_fmu/native"
HEADERS = Path(fmpy.__file__).parent / "c-code"
SOURCES = [path for path in NATIVE.glob("*/*.c") if "windows" not in path.name]
SANITIZE = ["-g", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="builds its hosts on Linux")


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    folder = tmp_path_factory.mktemp("native")
    (folder / "variables.h").write_text(c_header())
    path = dhw_fmu.build_fmu(path=folder / "a.fmu", variants=2)
    fmpy.extract(path, folder / "fmu")
    return folder


class Host(NamedTuple):
    command: list
    library: Path
    guid: str
    env: dict

    def __call__(self, mode, *locations):
        lines = (one if isinstance(one, bytes) else str(one).encode() for one in locations)
        Path("locations").write_bytes(b"\n".join(lines))
        said = run(*self.command, mode, self.library, self.guid, "locations", env=self.env)
        return said.splitlines()


@pytest.fixture(scope="module", params=["shipped", "sanitized", "wine"])
def host(request, work):
    guid, executable = (
        fmpy.read_model_description(work / "a.fmu").guid,
        work / f"{request.param}.exe",
    )
    build = [f"-I{HEADERS}", HERE / "host.c", "-o", executable]
    if request.param == "shipped":
        run(program("cc"), *build, "-ldl")
        yield Host([executable], next(work.glob("fmu/binaries/linux64/*")), guid, {})
    elif request.param == "sanitized":
        run(program("gcc"), *SANITIZE, *build, "-ldl")
        run("gcc", *SANITIZE, "-shared", "-fPIC", f"-I{work}", *SOURCES, "-o", work / "player.so")
        yield Host([executable], work / "player.so", guid, {})
    else:
        run(program("x86_64-w64-mingw32-gcc"), *build)
        env = {
            "WINEPREFIX": str(work / "wine"),
            "WINEDEBUG": "-all",
            "LC_ALL": "C.UTF-8",
            "WINEDLLOVERRIDES": "mscoree,mshtml=",
        }
        yield Host(
            [program("wine"), executable], next(work.glob("fmu/binaries/win64/*")), guid, env
        )
        run("wineserver", "-w", env=env)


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
    assert host("misuse", work / "fmu") == ["151 checks"]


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


def test_fuzzing_the_resource_reader_finds_nothing():
    small = dhw_fmu.build_fmu(
        path="a.fmu", variants=2, days=1, step_s=3600, **{"categories.short.tap_temp_c": 30}
    )
    fmpy.extract(small, "a")
    sources = [
        NATIVE / name for name in ("player/resource.c", "player/player.c", "platform/posix.c")
    ]
    run(
        program("clang"),
        *SANITIZE,
        "-fsanitize=fuzzer",
        f"-I{NATIVE}",
        HERE / "fuzz.c",
        *sources,
        "-o",
        "fuzz",
    )
    run("./fuzz", "-runs=200000", "-seed=1", "a/resources")
    assert len(list(Path("a/resources").iterdir())) > 20  # inputs that reached new code
