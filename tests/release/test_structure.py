"""Imports point towards core, and core can travel."""

import ast
import importlib.util
import sys

import pytest
from support import ROOT

PACKAGE = ROOT / "dhw_fmu"
ORDER = [
    "version",
    "core",
    "engines",
    "writing",
    "tables",
    "loading",
    "formats",
    "fmu",
    "analysis",
    "store",
    "batch",
    "ui",
    "cli",
]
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


def tree(module):
    return ast.parse((PACKAGE / module).read_text(encoding="utf-8"))


def test_imports_point_towards_core():
    wrong = [
        f"{module} imports {name}"
        for module in MODULES
        for name in imports(module, ast.walk(tree(module)))
        if name.startswith("dhw_fmu.")
        and ORDER.index(name.split(".")[1]) > ORDER.index(module.parts[0].removesuffix(".py"))
    ]
    assert len(MODULES) > 50 and wrong == []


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
