"""What a program may rely on, as data. `python -m tests.released.interface` prints it as JSON.

Run with the code of a release, this makes that release's `interface-N.json`.
"""

import contextlib
import csv
import inspect
import io
import json
import re
import shlex
import tempfile
from pathlib import Path

import asp_console
from asp_console.cli import main

_QUEUE = "--matrix report-b --start 2 --sequence 113223212133212"
JSON_LINES = [
    "solve --matrix report-b --planes 1,5,5 --start 2 --grouped",
    f"solve {_QUEUE} --mps 2 --runways 2",
    "evaluate 1,2,2,3 --matrix report-b",
    "tour example",
    "schedule example --runways 27L,27R --mps 3 --stagger 30 --rate 40",
    "schedule example --max-delay 1",
    "simulate example --mps 3",
    "simulate example --max-delay 1",
    "generate --flights 3",
    "explain --matrix report-b --start 2 --planes 1,2,1 --all",
    "explain --matrix report-b --start 2 --planes 1,2,1 --grouped",
    "explain --matrix report-b --start 2 --sequence 1321 --mps 1",
    *(f"{name} {_QUEUE} --mps 5" for name in ("compare", "sweep", "pareto")),
    "analyze --matrix '10 1 50; 1 10 1; 50 1 10' --planes 2,2,2",
    "derive",
    "derive icao --departures",
    "verify",
    "verify --errata",
    "evaluate flown.csv",
    "evaluate flown.csv --max-delay 1",
    "schedule mixed.csv --runways 2 --route-spacing 120 --closed 12:10..12:20",
    "schedule mixed.csv --objective cost",
    "simulate mixed.csv --look-ahead 600 --freeze 120",
    "sweep example --vary mps=0..2",
    "sweep example --vary runways=1,2",
    "sweep example --vary max-delay=1,3600",
]
# The flight lists that those lines read. In the first, B lands too soon after A.
FILES = {
    "flown.csv": "flight,category,eta,time\nA,H,0,0\nB,L,10,60\nC,M,20,400\n",
    "mixed.csv": (
        "flight,category,eta,operation,route\n"
        "A,H,12:00,arrival,N\nB,M,12:01,departure,S\nC,M,12:01,departure,S\n"
    ),
}


def write_files():
    for name, text in FILES.items():
        Path(name).write_text(text)


def printed(line):
    with (
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()),
    ):
        main(shlex.split(line))
    return out.getvalue()


def key_paths(data, above=""):
    if isinstance(data, dict):
        for key, value in data.items():
            yield above + key
            yield from key_paths(value, f"{above}{key}.")
    elif isinstance(data, list):
        for value in data:
            yield from key_paths(value, above)


def json_keys(line):
    return list(dict.fromkeys(key_paths(json.loads(printed(f"{line} --format json")))))


def csv_columns(line):
    return next(csv.reader(printed(f"{line} --format csv").splitlines()), [])


def options(command):
    """Return the options in a command's help, and in any help that it points to."""
    text = printed(f"{command} --help")
    for other in re.findall(r"options in asp (\w+) --help", text):
        text += printed(f"{other} --help")
    return list(dict.fromkeys(re.findall(r"^  (--[\w-]+)", text, re.M)))


def arguments(name):
    """Those that may be given by position, those that need their keyword, and all defaults."""
    public = getattr(asp_console, name)
    if isinstance(public, type) and issubclass(public, Exception):
        return {"by position": [], "by keyword": [], "defaults": {}}
    given = inspect.signature(public).parameters.values()
    return {
        "by position": [each.name for each in given if each.kind is each.POSITIONAL_OR_KEYWORD],
        "by keyword": [each.name for each in given if each.kind is each.KEYWORD_ONLY],
        "defaults": {each.name: repr(each.default) for each in given if each.default != each.empty},
    }


def members(name):
    public = getattr(asp_console, name)
    if not isinstance(public, type):
        return []
    names = {*dir(public), *arguments(name)["by position"]} - set(dir(Exception))
    return sorted(each for each in names if not each.startswith("_"))


if __name__ == "__main__":
    from asp_console.console.registry import catalog

    shell = ["", *(name for name, command in catalog().commands.items() if command.in_shell)]
    shell += [name.lower() for name in catalog().programs]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_files()
        keys = {line: json_keys(line) for line in JSON_LINES}
        columns = {line: csv_columns(line) for line in JSON_LINES}
    interface = {
        "names": {n: arguments(n) | {"members": members(n)} for n in asp_console.__all__},
        "options": {command: options(command) for command in shell},
        "at READY": [
            name for name, c in catalog().commands.items() if getattr(c, "at_ready", True)
        ],
        "json keys": keys,
        "csv columns": columns,
    }
    sections = (
        f' "{title}": ' + json.dumps(part).replace('], "', '],\n  "').replace('}, "', '},\n  "')
        for title, part in interface.items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
