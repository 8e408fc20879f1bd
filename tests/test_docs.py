"""The manual's examples run, and say what the program says."""

import re
from pathlib import Path

import pytest

import asp_console
from asp_console.console.registry import all_commands
from tests import screenshot
from tests.running import ROOT, asp, asp_json, dialogue

COMMANDS = all_commands()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def assert_shown(expected, actual):
    lines = (r"(.*\n)*" if line == "..." else re.escape(line + "\n") for line in expected)
    assert re.fullmatch("".join(lines), actual), actual


@pytest.mark.parametrize(
    "page", ["README.md", "docs/tutorial.md", "docs/commands.md", "docs/formats.md"]
)
def test_examples(page, capsys):
    ran = 0
    for kind, name, body in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text_of(page), re.M | re.S):
        ran += kind in ("console", "transcript", "python")
        if kind == "csv":
            Path(name).write_text(body)
        elif kind == "console":
            for example in body.split("$ asp ")[1:]:
                command, *expected = example.splitlines()
                status, out, err = asp(command)
                assert status == 0, err
                assert_shown(expected, out)
        elif kind == "transcript":
            assert_shown(body.splitlines(), dialogue(*re.findall("^> (.*)", body, re.M)))
        elif kind == "python":
            exec(body, {})
            assert_shown(re.findall("  # (.*)", body), capsys.readouterr().out)
    assert ran


def test_the_reference_names_every_command_option_and_public_name():
    reference = text_of("docs/commands.md")
    options = {f"`--{each.name}" for command in COMMANDS.values() for each in command.options}
    headings = [f"## {c.name}\n" if c.in_shell else f"`{c.name.upper()}" for c in COMMANDS.values()]
    names = [f"`{name}" for name in asp_console.__all__]
    assert [each for each in [*options, *headings, *names] if each not in reference] == []


@pytest.mark.parametrize("name", [n for n, c in COMMANDS.items() if c.in_shell and c.at_ready])
def test_the_json_keys_are_documented(name):
    row = re.search(rf"^\| `{name}` \| (As `solve`)?.*", text_of("docs/formats.md"), re.M)
    known = row[0] + (" `objective` `value` `llt` `tpd` `runways`" if row[1] else "")
    keys = asp_json(f"{name} {COMMANDS[name].example}")
    assert [key for key in keys if f"`{key}`" not in known] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([\w-]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists()
        assert not anchor or f"##-{anchor}\n" in text_of(path).lower().replace(" ", "-")


def test_the_picture_shows_todays_run():
    def figures(svg):
        return re.findall(r"\w+", " ".join(re.findall(r">([^<]+)</text>", svg)))

    assert figures(text_of(screenshot.PICTURE)) == figures(screenshot.draw(screenshot.run()))
