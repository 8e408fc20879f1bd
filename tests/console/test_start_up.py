"""Start-up is held by what it loads, since its time depends on the machine."""

import ast
import subprocess
import sys
from fnmatch import fnmatch
from importlib import import_module

import pytest

import asp_console
from tests.running import ROOT, environment

_RUN = """
import gc, sys
from asp_console.cli import main
gc.callbacks.append(lambda *_: sys.modules.setdefault("a search for garbage", gc))
status = main(sys.argv[1:])
print(status, *sys.modules, sep="\\n", file=sys.stderr)
"""
NEVER = [
    "a search for garbage",
    *("rich", "prompt_toolkit", "matplotlib", "openpyxl", "python_calamine", "charset_normalizer"),
    *("uuid", "hashlib", "difflib", "tempfile", "zipfile"),
    *("asp_console.live", "*.console.transcripts", "*.console.pager"),
    "*.analysis.*",
    "*.flights.model.own_schedule",
    "*.flights.model.synthetic",
]
FOR_LISTS = ["*.api.settings", "*.flights.readers", "*.flights.scheduler", "*.model.traffic"]
FOR_COMMANDS = ["*.commands.*", "*.combined"]
FOR_SOLVING = ["numpy", "*.report.solver", "*.report.fast", "*.report.programs"]


def loaded(line, typed):
    words = [sys.executable, "-c", _RUN, *line.split()]
    done = subprocess.run(words, input=typed, env=environment(), capture_output=True, text=True)
    status, *modules = (x for x in done.stderr.splitlines() if not x.startswith("asp:"))
    assert status == "0"
    return modules


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "typed", "needed", "unneeded"),
    [
        ("", "", "*.console.ready", FOR_LISTS + FOR_COMMANDS + FOR_SOLVING),
        ("--version", "", "*.version", FOR_LISTS + FOR_COMMANDS + FOR_SOLVING),
        ("--help", "", "*.console.help", FOR_LISTS + FOR_COMMANDS + FOR_SOLVING),
        ("help mps", "", "*.report.help_topics", FOR_LISTS + FOR_COMMANDS + FOR_SOLVING),
        ("", "1\n?\n\n\n\n\n", "*.report.fast.value_table", FOR_LISTS + FOR_COMMANDS),
        ("solve --matrix report-b --planes 1,5,5", "", "*.commands.solve", FOR_LISTS),
        ("schedule example", "", "*.flights.scheduler", ["*.report.solver", "*.report.fast"]),
    ],
    ids=["READY", "version", "help", "topic", "SINGLE", "solve", "schedule"],
)
def test_a_run_loads_only_what_it_needs(line, typed, needed, unneeded):
    modules = loaded(line, typed)
    assert any(fnmatch(module, needed) for module in modules)
    assert [m for m in modules if any(fnmatch(m, each) for each in NEVER + unneeded)] == []


def test_the_names_that_load_on_first_use_are_those_that_a_type_checker_sees():
    tree = ast.parse((ROOT / "asp_console/__init__.py").read_text(encoding="utf-8"))
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level)
    typed = {
        name.asname: getattr(import_module(f"asp_console.{node.module}"), name.name)
        for node in imports
        for name in node.names
        if name.asname
    }
    assert typed == {name: getattr(asp_console, name) for name in asp_console.__all__}
