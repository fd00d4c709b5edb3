"""What the standalone FMU carries for other platforms: libraries, C sources and the licence."""

import re
import shutil
import struct
import subprocess
import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.build import build_platform_binary
from helpers.files import ROOT
from helpers.fmu_masters import built
from helpers.needs import package_folder, program
from helpers.processes import run
from lxml import etree

HEADERS = Path(fmpy.__file__).parent / "c-code"
MAC = "Mach-O for Intel and ARM"
LIBRARIES = {
    "fmi1": {"linux64": "Intel", "aarch64-linux": "ARM", "win64": "Windows", "darwin64": MAC},
    "fmi3": {"x86_64-linux": "Intel", "aarch64-linux": "ARM", "x86_64-windows": "Windows"},
}
LIBRARIES["fmi2"] = LIBRARIES["fmi1"] | {"aarch64-darwin": MAC}
LIBRARIES["fmi3"] |= {"x86_64-darwin": MAC, "aarch64-darwin": MAC}


def kind_of(library):
    if library.startswith(b"\x7fELF"):
        return {62: "Intel", 183: "ARM"}[struct.unpack_from("<H", library, 18)[0]]
    return {b"MZ": "Windows", b"\xca\xfe": MAC}[library[:2]]


@pytest.mark.parametrize("kind", LIBRARIES)
def test_each_library_is_where_its_hosts_look_and_the_fmu_is_small(kind):
    with zipfile.ZipFile(built(kind)) as archive:
        names = [name for name in archive.namelist() if name.startswith("binaries/")]
        assert {n.split("/")[1]: kind_of(archive.read(n)) for n in names} == LIBRARIES[kind]
        assert archive.read("documentation/licenses/license.txt") == (ROOT / "LICENSE").read_bytes()
    assert Path(archive.filename).stat().st_size < 600_000


def unpacked(kind):
    """The FMU's folder, and the files to compile."""
    folder = Path(fmpy.extract(built(kind), Path(kind).absolute()))
    [configuration] = fmpy.read_model_description(folder).buildConfigurations
    return folder, [folder / "sources" / n for n in configuration.sourceFileSets[0].sourceFiles]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["fmi2", "fmi3"])
def test_fmpy_compiles_the_sources_and_gets_the_same_year(kind, linux, monkeypatch):
    program("make"), program("cc")
    monkeypatch.setenv("PATH", str(package_folder("cmake") / "data/bin"), prepend=":")
    folder, _ = unpacked(kind)
    shutil.rmtree(folder / "binaries")
    build_platform_binary(folder)
    for interface in ["CoSimulation", "ModelExchange"][: 1 + (kind == "fmi2")]:
        options = {"fmi_type": interface, "stop_time": 9 * 86400, "output_interval": 900}
        compiled = fmpy.simulate_fmu(str(folder), **options)
        assert (compiled["flow_l_per_h"][:-1] * np.diff(compiled["time"])).sum() / 3600 > 1000
        assert np.array_equal(compiled, fmpy.simulate_fmu(f"{kind}.fmu", **options))


def test_fmi_2_lists_the_same_files_in_both_places():
    folder, sources = unpacked("fmi2")
    described = etree.parse(folder / "sources/buildDescription.xml").xpath("//SourceFile/@name")
    model = etree.parse(folder / "modelDescription.xml")
    assert described == model.xpath("//ModelExchange//File/@name")
    assert described == model.xpath("//CoSimulation//File/@name")
    assert len(sources) > 5 and all(path.is_file() for path in sources)


def test_linked_statically_the_functions_carry_the_fmus_identifier(linux):
    _, sources = unpacked("fmi3")
    run(program("gcc"), "-c", f"-I{HEADERS}", *sources)
    defined = run(program("nm"), "--defined-only", *Path().glob("*.o")).split()
    assert "dhw_single_family_fmi3DoStep" in defined and "fmi3DoStep" not in defined


@pytest.mark.slow
@pytest.mark.parametrize(
    "compiler",
    ["gcc -mfma", "clang -mfma", "aarch64-linux-gnu-gcc", "x86_64-w64-mingw32-gcc -mfma"],
)
def test_no_compiler_fuses_a_multiplication_and_an_addition(compiler, linux):
    name, *flags = compiler.split()
    command = [program(name), *flags, "-O2", "-S", "-Wall", "-Werror", f"-I{HEADERS}"]
    Path("control.c").write_text("double f(double a, double b, double c) { return a * b + c; }")
    run(*command, "control.c", *unpacked("fmi2")[1])
    fusing = [
        p.name for p in Path().glob("*.s") if re.search(r"\tv?fn?m(add|sub|l[as])", p.read_text())
    ]
    assert fusing == ["control.s"]


@pytest.mark.parametrize("flag", ["-ffast-math", "-mfpmath=387"])
def test_arithmetic_that_would_change_the_draws_is_refused(flag, linux):
    command = [program("gcc"), flag, "-fsyntax-only", f"-I{HEADERS}", unpacked("fmi2")[1][0]]
    assert (
        "would change the draws" in subprocess.run(command, capture_output=True, text=True).stderr
    )


@pytest.mark.parametrize("kind", ["fmi2", "fmi3"])
@pytest.mark.parametrize("target", ["x86_64", "i686"])
def test_the_sources_are_plain_c11_without_what_microsofts_compiler_lacks(kind, target, linux):
    """Clang in Microsoft's dialect stands in. Of the C library, only FMI's header needs a file."""
    Path("stdlib.h").write_text("#include <stddef.h>\n")
    flags = [f"--target={target}-pc-windows-msvc", "-std=c11", "-ffreestanding", "-fsyntax-only"]
    flags += ["-pedantic", "-Wall", "-Wvla", "-Werror", "-Wno-language-extension-token"]
    flags += ["-msse2", "-U__SIZEOF_INT128__", "-D__int128=lacking", "-I.", f"-I{HEADERS}"]
    assert run(program("clang"), *flags, *unpacked(kind)[1]) == ""
