"""Imports point towards core, and core can travel."""

import ast
import graphlib
import importlib.util
import re
import sys

import pytest
from helpers.files import ROOT
from helpers.needs import program
from helpers.processes import run

from dhw_fmu.fmu.variables import c_header

PACKAGE = ROOT / "dhw_fmu"
_BELOW_FORMATS = {"version", "core", "engines", "writing", "tables", "loading"}
_FORMATS = _BELOW_FORMATS | {"formats"}
MAY_IMPORT = {
    "version": set(),
    "core": set(),
    "native": set(),
    "engines": {"core"},
    "writing": {"core"},
    "tables": {"core", "writing"},
    "loading": {"core", "engines", "writing", "tables"},
    "formats": _BELOW_FORMATS,
    "fmu": _FORMATS,
    "hosts": _FORMATS | {"fmu"},
    "analysis": _FORMATS,
    "fitting": _FORMATS | {"analysis"},
    "store": _FORMATS | {"fmu", "analysis"},
    "batch": _FORMATS | {"analysis"},
    "api": _FORMATS | {"fmu", "hosts", "analysis", "fitting", "store", "batch"},
    "ui": {"version", "core", "api", "analysis", "writing", "tables", "loading"},
    "cli": {"version", "core", "api", "ui"},
}
# What the page takes from below the API, beside core and the charts of analysis. None does any work
# on a model: they list the presets, parse the form's TOML, and name and word things.
PAGE_MAY_USE = {
    "loading.presets",
    "loading.preset_index",
    "loading.model_toml",
    "loading.models.FILE_KEYS",
    "loading.models.is_model",
    "loading.models.portable_settings",
    "tables.cells.limits",
    "tables.cells.text",
    "tables.questions",
    "writing.deck_names",
    "writing.files.file_stem",
    "writing.languages",
}
NOT_FOR_A_WAY_IN = (
    "core.method",
    "core.total",
    "core.settings.parsing",
    "analysis.report.report_page",
)
C_MAY_INCLUDE = {
    "platform": set(),
    "loader": {"platform"},
    "method": {"platform"},
    "player": {"platform", "method"},
    "store": {"platform"},
    "modelica": {"platform", "method", "player"},
    "fmi": {"platform", "method", "player"},
}
MODULES = [
    path.relative_to(PACKAGE)
    for path in sorted(PACKAGE.rglob("*.py"))
    if path.parent != PACKAGE or path.stem[0] != "_"
]


def imports(module, nodes):
    package = ".".join(["dhw_fmu", *module.parent.parts])
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def room(module):
    return module.parts[0].removesuffix(".py")


def dotted(module):
    return ".".join(["dhw_fmu", *module.with_suffix("").parts]).removesuffix(".__init__")


def tree(module):
    return ast.parse((PACKAGE / module).read_text(encoding="utf-8"))


def test_imports_point_towards_core():
    wrong = [
        f"{module} imports {name}"
        for module in MODULES
        for name in imports(module, ast.walk(tree(module)))
        if name.startswith("dhw_fmu.")
        and name.split(".")[1] not in {room(module), *MAY_IMPORT[room(module)]}
    ]
    assert len(MODULES) > 50 and wrong == []


def own_imports(folder):
    names = (
        imports(module, ast.walk(tree(module))) for module in MODULES if room(module) == folder
    )
    return {name for own in names for name in own}


def test_the_commands_and_the_page_do_their_work_through_the_api():
    for folder in ("cli", "ui"):
        names = {
            n.removeprefix("dhw_fmu.") for n in own_imports(folder) if n.startswith("dhw_fmu.")
        }
        below = {name for name in names if name.startswith(("loading", "tables", "writing"))}
        assert [name for name in below if not name.startswith(tuple(PAGE_MAY_USE))] == []
        assert [name for name in names if name.startswith(NOT_FOR_A_WAY_IN)] == []
        assert any(name.startswith("api.") for name in names)


def test_the_page_runs_no_command():
    assert [name for name in own_imports("ui") if name.partition(".")[0] == "click"] == []
    assert [
        m for m in MODULES if room(m) == "ui" and re.search(r"\.cli\b", ast.unparse(tree(m)))
    ] == []


@pytest.mark.parametrize(
    "module", [module for module in MODULES if module.parts[0] == "core"], ids=str
)
def test_core_needs_only_numpy_and_touches_no_files(module):
    allowed = (sys.stdlib_module_names - {"os", "pathlib", "io", "shutil", "zoneinfo"}) | {
        "numpy",
        "dhw_fmu",
    }
    assert {name.split(".")[0] for name in imports(module, tree(module).body)} <= allowed
    assert "open" not in {node.id for node in ast.walk(tree(module)) if isinstance(node, ast.Name)}


def module_graph():
    names = set(map(dotted, MODULES))
    return {
        dotted(module): {
            name if name in names else name.rpartition(".")[0]
            for name in imports(module, ast.walk(tree(module)))
            if name.startswith("dhw_fmu.")
        }
        for module in MODULES
    }


def test_no_modules_import_each_other_in_a_circle():
    assert len(list(graphlib.TopologicalSorter(module_graph()).static_order())) > 50


def test_settings_and_method_know_nothing_of_each_other_and_core_nothing_of_them():
    wrong = [
        f"{module} imports {name}"
        for module, names in module_graph().items()
        for name in names
        for folder in ("dhw_fmu.core.settings", "dhw_fmu.core.method")
        if module.startswith("dhw_fmu.core")
        and name.startswith(folder)
        and not module.startswith(folder)
    ]
    assert wrong == []


@pytest.mark.parametrize("module", [m for m in MODULES if m.name == "__init__.py"], ids=str)
def test_each_folder_says_what_it_holds_and_may_import(module):
    said = re.search(r"(?s).{20}\n\n.*?(Imports|includes) (.*)", ast.get_docstring(tree(module)))
    allowed, _, barred = said[2].partition(" but ")
    may = {room(module), *MAY_IMPORT[room(module)]}
    if said[1] == "Imports":
        assert set(re.findall(r"\w+", allowed)) & MAY_IMPORT.keys() <= may
        assert set(re.findall(r"\w+", barred)) & may == set()


def test_includes_point_towards_the_platform():
    included = {
        (path.parent.name, folder)
        for path in PACKAGE.glob("native/*/*.[ch]")
        for folder in re.findall(r'#include "\.\./(\w+)/', path.read_text(encoding="utf-8"))
    }
    assert (
        included and {pair for pair in included if pair[1] not in C_MAY_INCLUDE[pair[0]]} == set()
    )


@pytest.mark.skipif(sys.platform != "linux", reason="reads ELF objects")
def test_no_c_files_call_each_other_in_a_circle(tmp_path):
    (tmp_path / "variables.h").write_text(c_header())
    defined, used = {}, {}
    for path in PACKAGE.glob("native/*/*.c"):
        if "windows" not in path.name and path.parent.name != "loader":
            run(program("cc"), "-c", "-I.", path, "-o", "a.o")
            symbols = [line.split()[-2:] for line in run(program("nm"), "a.o").splitlines()]
            defined |= {name: path for kind, name in symbols if kind == "T"}
            used[path] = {name for kind, name in symbols if kind == "U"}
    calls = {path: {defined[name] for name in names & set(defined)} for path, names in used.items()}
    assert any(calls.values()) and list(graphlib.TopologicalSorter(calls).static_order())
