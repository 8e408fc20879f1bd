import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

import asp_console
from tests.running import ROOT

pytestmark = pytest.mark.slow

# From the top down. A module may import from its own layer and those after it.
LAYERS = (
    "__main__ cli __init__ catalog combined live flights report console recording common version"
)
SOURCES = sorted((ROOT / "asp_console").rglob("*.py"))


def imports(path, walk=ast.walk):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def layer_of(path):
    return path.relative_to(ROOT / "asp_console").parts[0].removesuffix(".py")


def test_imports_point_down():
    depth = LAYERS.split().index
    edges = {
        (layer_of(path), name.split(".")[1])
        for path in SOURCES
        for name in imports(path)
        if name.startswith("asp_console.")
    }
    assert ("flights", "report") in edges
    assert [(upper, lower) for upper, lower in edges if depth(upper) > depth(lower)] == []


def file_of(name):
    """The module that holds what is imported under this dotted name."""
    path = ROOT.joinpath(*name.split("."))
    for candidate in (path, path.parent):
        for file in (candidate.with_suffix(".py"), candidate / "__init__.py"):
            if file in SOURCES:
                return file
    return None


def folder_of(path):
    """A module that stands beside the areas, or beside an area's folders, counts as one."""
    return path if ROOT / "asp_console" in path.parents[:2] else path.parent


@pytest.mark.parametrize("unit", [lambda path: path, folder_of], ids=["modules", "folders"])
def test_no_import_leads_back(unit):
    """Imports inside functions count too."""
    needs = defaultdict(set)
    for path in SOURCES:
        for file in filter(None, map(file_of, imports(path))):
            needs[unit(path)] |= {unit(file)} - {unit(path)}
    order = list(TopologicalSorter(needs).static_order())
    checker, cli = ROOT / "asp_console/flights/model/checker.py", ROOT / "asp_console/cli.py"
    assert order.index(unit(checker)) < order.index(unit(cli))


def test_each_library_stays_in_its_folders():
    def users(library):
        paths = (p for p in SOURCES if any(name.startswith(library) for name in imports(p)))
        return {folder_of(p).relative_to(ROOT / "asp_console").as_posix() for p in paths}

    assert users("numpy") == {
        "report/fast",
        "flights/scheduler",
        "flights/capacity",
        "common/arrays.py",
    }
    assert users("rich") == {"common/views"}
    assert users("prompt_toolkit") == {"console/terminal.py", "console/pager.py"}


def test_the_public_names_exist():
    assert [name for name in asp_console.__all__ if not hasattr(asp_console, name)] == []


def test_no_module_needs_posix():
    """An import inside a function may stand behind a test of the platform."""
    posix_only = {"fcntl", "termios", "tty", "pty", "pwd", "grp", "resource", "readline", "curses"}
    at_the_top = (name for path in SOURCES for name in imports(path, ast.iter_child_nodes))
    libraries = {name.partition(".")[0] for name in at_the_top}
    assert "signal" in libraries
    assert libraries & posix_only == set()
