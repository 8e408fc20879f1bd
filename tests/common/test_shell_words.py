"""The options that messages and the manual suggest can be pasted into any shell."""

import re
import subprocess
import sys

import pytest

from asp_console.common.errors import shell_word
from asp_console.console.framework import split_command_line
from tests.running import ROOT

VALUES = [
    "eta=Time (UTC)",
    "status!=",
    "status!=can't land",
    "cost=Cost ($)",
    "eta=time.$t",
    "name=$HOME and $1",
    "to=A&B <C> | D ^E",
    "90,120; 60,60",
    r"C:\my lists\gaps.csv",
]


@pytest.mark.slow
@pytest.mark.parametrize("value", VALUES)
def test_this_systems_shell_and_ready_pass_the_value_on(value):
    word = shell_word(value)
    assert word.startswith('"')
    assert split_command_line(word) == [value]
    echo = f'"{sys.executable}" -S -c "import sys; print(sys.argv[1:])" {word}'
    assert subprocess.check_output(echo, shell=True, text=True).strip() == str([value])


def test_a_plain_value_has_no_quotation_marks():
    assert shell_word("eta=stops.2.time,type=-") == "eta=stops.2.time,type=-"


@pytest.mark.parametrize("value", ['size=5" hail', "a=`b`", "a=$(b)", "a=b!c", "a=b \\"])
def test_a_shell_runs_no_part_of_a_value(value):
    assert shell_word(value) == f"'{value}'"


def test_no_message_or_page_suggests_single_quotation_marks():
    single_quoted = re.compile(r"--[a-z][a-z-]+[ =](?:'|\{quote\(|\{[\w.]+!r\})|shlex\.quote")
    paths = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("asp_console/**/*.py")]
    found = [
        f"{path.name}: {line}"
        for path in paths
        for line in path.read_text(encoding="utf-8").splitlines()
        if single_quoted.search(line) and path.name != "errors.py"
    ]
    assert found == []
