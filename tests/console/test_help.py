"""HELP knows every word on the screen, and fits the screen itself."""

import re
from collections import Counter

import pytest

from asp_console.console.help import topic_names
from asp_console.console.registry import all_commands, catalog
from asp_console.console.shell import find_command
from tests.running import asp, dialogue


@pytest.fixture
def terminal(start):
    return start().ready()


def test_no_topic_hides_another():
    names = Counter(
        name for _, each in catalog().subjects() for key in each for name in key.split("|")
    )
    assert names["mps"] == 1
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.slow
def test_topics_are_grouped_with_the_four_programs_first(terminal):
    terminal.type("help topics")
    first, *others = terminal.lines[terminal.lines.index("> help topics") + 1 :]
    assert first.split() == ["The", "programs", "SINGLE", "CPS", "DUAL", "GROUP"]
    assert any(re.match("Schedules +FLIGHTS ", line) for line in others)


@pytest.mark.slow
@pytest.mark.parametrize("line", ["help", "help columns"])
def test_the_lists_fit_a_screen(terminal, line):
    terminal.type(line)
    assert "any key" not in terminal.raw
    assert terminal.lines.index("READY", terminal.lines.index(f"> {line}")) > 10


@pytest.mark.slow
def test_help_that_is_longer_than_the_screen_is_paged(terminal):
    terminal.send("help schedule\r")
    terminal.see("[any key: more")
    assert "usage: SCHEDULE" in terminal.text


@pytest.mark.slow
def test_the_shells_help_shows_the_four_programs_on_its_first_page(start):
    asp = start("--help")
    asp.see("[any key: more")
    assert all(f"  {name} " in asp.text for name in ("single", "cps", "dual", "group"))
    asp.send(" ")
    assert asp.exit_status() == 0
    assert "Exit status" in asp.text


def test_every_word_that_help_points_to_has_help():
    text = dialogue(*(f"HELP {name}" for name in topic_names()))
    named = set(re.findall(r"(?<!> )\bHELP ([A-Z][A-Z-]+)", text)) - {"TOPIC"}
    assert "ORDERS" in named
    assert "ERROR" not in text + dialogue(*(f"HELP {name}" for name in named))


def test_every_option_that_a_topic_names_exists():
    texts = " ".join(text for _, topics in catalog().subjects() for text in topics.values())
    named = set(re.findall(r"--([a-z][a-z-]+)", texts))
    known = {option.name for command in all_commands().values() for option in command.options}
    assert "overtake" in named
    assert named <= known


def test_the_shell_groups_its_commands_and_explains_terms():
    groups = {part.split()[0]: part for part in asp("--help").out.split("\n\n")}
    assert ("  solve " in groups["Order"], "  schedule " in groups["Schedule"]) == (True, True)
    assert "travelling salesman" in asp("help tsp").out


@pytest.mark.slow
@pytest.mark.parametrize("command", ["sweep", "evaluate"])
def test_a_command_for_queues_and_lists_has_a_short_help(start, command):
    shell = start(command, "--help")
    assert shell.exit_status() == 0
    assert f"usage: asp {command}" in shell.text
    assert "--matrix" in shell.text
    assert "asp schedule --help" in shell.text
    assert "--stagger" not in shell.text


@pytest.mark.parametrize("command", ["schedule", "simulate", "live"])
def test_a_long_help_has_its_options_under_headings(command):
    groups = {part.split(":")[0]: part for part in asp(f"{command} --help").out.split("\n\n")}
    assert "  --stagger " in groups["Runways and routes"]
    assert "  --columns " in groups["Reading the flight list"]


def test_every_option_under_a_heading_exists():
    commands = [*all_commands().values(), find_command("live")]
    known = {option.name for command in commands for option in command.options}
    assert {name for names in catalog().option_groups.values() for name in names} <= known
