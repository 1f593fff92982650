"""pyproject.toml declares every package that the code imports."""

import ast
import re
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest

import engine

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
OUR_FOLDERS = {"engine", "explorer", "tests", "benchmarks", "docs", "sample_data"}
# Any other package is named like its module.
PACKAGE_OF = {"PIL": "pillow", "png": "pypng", "sklearn": "scikit-learn", "skimage": "scikit-image"}
# The only files of the product that may need more than a plain installation, and the extra that each needs.
EXTRA_OF = {
    "engine/builders/peers.py": "gudhi",
    "engine/learning/vectorizer.py": "learn",
    "explorer/frontend/digits/build.py": "dev",
}


def normalised(name):
    return name.lower().replace("_", "-")


def declared(*extras):
    requirements = list(PROJECT["dependencies"])
    for extra in extras:
        requirements += PROJECT["optional-dependencies"][extra]
    return {normalised(re.match(r"[\w-]+", requirement)[0]) for requirement in requirements}


def imported(path):
    """The packages of others that a file imports, at its top or inside a function."""
    modules = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            modules |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            modules.add(node.module.partition(".")[0])
    return {normalised(PACKAGE_OF.get(module, module)) for module in modules - sys.stdlib_module_names - OUR_FOLDERS}


@pytest.mark.parametrize(
    ("pattern", "extras"),
    [
        ("engine/**/*.py", []),
        ("explorer/**/*.py", []),
        ("tests/**/*.py", ["test"]),
        *((f"{folder}/*.py", ["test", "dev"]) for folder in ("benchmarks", "docs", "sample_data", ".ci")),
    ],
)
def test_every_imported_package_is_declared(pattern, extras):
    paths = sorted(ROOT.glob(pattern))
    undeclared = []
    for path in paths:
        name = path.relative_to(ROOT).as_posix()
        available = declared(EXTRA_OF[name]) if name in EXTRA_OF else declared(*extras)
        undeclared += [f"{name} imports {package}" for package in imported(path) - available]
    assert paths and undeclared == []


def test_every_dependency_has_a_lower_bound_for_ci_to_try():
    assert [requirement for requirement in PROJECT["dependencies"] if ">=" not in requirement] == []


def test_the_installed_version_is_the_engines():
    assert version("bipath-explorer") == engine.__version__
