"""Imports run one way, and only methods/ knows the methods."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

from fogsmith.methods import METHODS

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "codegen" / "fogsmith"
# From the bottom up. A module may import from its own layer's package, and from those before it.
LAYERS = [
    "arrays",
    "assets",
    "errors",
    "progress",
    "output",
    "parallel",
    "turns",
    "flashlog",
    "model",
    "registry",
    "recordings",
    "reference",
    "emit",
    "detection",
    "evaluation",
    "training",
    "bands",
    "odometer",
    "methods",
    "verification",
    "overview",
    "report",
    "workflows",
    "testing",
    "cli",
    "__main__",
]
FOLDERS = [path.name for path in (PACKAGE / "methods").iterdir() if (path / "__init__.py").exists()]


def layer(module):
    package, folder, *_ = [*module.split(".")[1:], "", ""]
    return "registry" if package == "methods" and folder not in FOLDERS else package


def module_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


def imports(path):
    """Also those inside functions. Only the contract may name types from above."""
    tree = ast.parse(path.read_text())
    if path == PACKAGE / "methods" / "contract.py":
        tree.body = [node for node in tree.body if not isinstance(node, ast.If)]
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def edges():
    for path in sorted(set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}):
        for name in imports(path):
            if name.startswith("fogsmith.") and name != "fogsmith.__version__":
                yield module_of(path), name


def test_imports_run_down_the_layers():
    upward = [(a, b) for a, b in edges() if LAYERS.index(layer(b)) > LAYERS.index(layer(a))]
    assert upward == []


def test_nothing_but_a_method_s_own_folder_imports_it():
    into = [(a, b) for a, b in edges() if layer(b) == "methods"]
    assert into
    assert [(a, b) for a, b in into if a.split(".")[:3] != b.split(".")[:3]] == []


def test_the_other_packages_name_no_method():
    # `trees` is also a kind of classifier and of kernel, and `stride` a frequency band.
    allowed = {"fogsmith.model.trees": {"trees"}, "fogsmith.bands.kernel": {"trees", "stride"}}
    allowed["fogsmith.bands.reference"] = {"stride"}
    named = [
        (module_of(path), node.value)
        for path in PACKAGE.rglob("*.py")
        if path.relative_to(PACKAGE).parts[0] != "methods"
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Constant)
        and node.value in METHODS.keys() - allowed.get(module_of(path), set())
    ]
    assert named == []


def test_the_simulator_imports_nothing_from_fogsmith():
    found = {name.split(".")[0] for p in (ROOT / "host_sim").rglob("*.py") for name in imports(p)}
    assert "unicorn" in found
    assert "fogsmith" not in found


@pytest.mark.parametrize("command", ["boards", "detect --help", "verify --help", "build --help"])
def test_quick_commands_load_no_training_library(command):
    words = [sys.executable, "-X", "importtime", "-m", "fogsmith", *command.split()]
    loaded = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    assert "fogsmith.errors" in loaded
    assert not [name for name in ("sklearn", "scipy", "matplotlib", "jax") if name in loaded]
