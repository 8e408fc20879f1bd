"""The manual's examples run, and say what the program says."""

import re
from pathlib import Path

import pytest

import asp_console
from asp_console.common.api.options import FORMAT
from asp_console.console.registry import all_commands, catalog
from tests.marks import posix_only
from tests.running import ROOT, asp, asp_json, dialogue

COMMANDS = all_commands()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


MANUAL = "\n".join(map(text_of, PAGES))
PAGES_WITH_EXAMPLES = [
    page for page in PAGES if re.search("^```(console|transcript|python)", text_of(page), re.M)
]


def assert_shown(expected, actual):
    lines = (r"(.*\n)*" if line == "..." else re.escape(line + "\n") for line in expected)
    assert re.fullmatch("".join(lines), actual), actual


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES_WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, capsys):
    for kind, name, body in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text_of(page), re.M | re.S):
        if name:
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


def test_the_manual_names_every_command_option_and_public_name():
    options = {f"--{each.name}" for command in COMMANDS.values() for each in command.options}
    commands = [
        f"asp {name}" if catalog().listed[name].in_shell else f"`{name.upper()}"
        for name in COMMANDS
    ]
    names = [f"`{name}" for name in asp_console.__all__]
    assert [each for each in [*options, *commands, *names] if each not in MANUAL] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", [n for n, c in COMMANDS.items() if FORMAT in c.options])
def test_the_json_keys_are_documented(name):
    keys = asp_json(f"{name} {COMMANDS[name].example}")
    assert [key for key in keys if f"`{key}`" not in MANUAL] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([\w-]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists()
        assert not anchor or f"##-{anchor}\n" in text_of(path).lower().replace(" ", "-")


@pytest.mark.slow
@posix_only
def test_the_picture_shows_todays_run():
    from tests import screenshot

    def figures(svg):
        return re.findall(r"\w+", " ".join(re.findall(r">([^<]+)</text>", svg)))

    assert figures(text_of(screenshot.PICTURE)) == figures(screenshot.draw(screenshot.run()))
