"""Transcripts: `#` comments, `> ` input, everything else output.

A comment that starts with `#@` holds, as JSON, something that the input before it took from
outside the program, such as a file's text. A replay takes it from there.
"""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..model.errors import InputError, quote
from .text import ascii_only, read_file, split_lines

HEADER = "# ASP Console transcript, format 1"
ATTENTION = "^C"
INTERRUPTED = " [^C]"

Fact = dict[str, Any]

_ESCAPE = re.compile(r"\\(x[89a-f][0-9a-f]|u[0-9a-f]{4}|U000[0-9a-f]{5})")


class Entry(NamedTuple):
    """One line of input, and the facts that were recorded with it."""

    text: str
    facts: Sequence[Fact] = ()


def is_input(line: str) -> bool:
    return line.startswith(">") and not line.startswith(">>")


def is_comment(line: str) -> bool:
    return line.startswith("#")


def input_text(line: str) -> str:
    text = line[2:] if line[1:2].isspace() else line[1:]
    return _ESCAPE.sub(lambda found: chr(int(found[1][1:], 16)), text).rstrip()


def input_line(text: str) -> str:
    return "> " + ascii_only(text)


def output_line(text: str) -> str:
    """Output that begins like input or a comment is moved one place to the right."""
    line = ascii_only(text).rstrip()
    return " " + line if is_input(line) or is_comment(line) else line


def fact_line(fact: Fact) -> str:
    return "#@ " + json.dumps(fact)


def comparable(lines: Iterable[str]) -> list[str]:
    kept = [
        (input_line(input_text(line)) if is_input(line) else ascii_only(line.rstrip())).rstrip()
        for line in lines
        if not is_comment(line)
    ]
    return "\n".join(kept).strip("\n").split("\n")


class Transcript(NamedTuple):
    lines: list[str]

    @classmethod
    def parse(cls, text: str, name: str) -> "Transcript":
        lines = split_lines(text.removesuffix("\n"))
        if not any(is_input(line) or line.rstrip() == "READY" for line in lines):
            raise InputError(
                f"{quote(name)} is not a transcript: no line begins with '> '. "
                "Make one with asp --record FILE."
            )
        return cls(lines)

    @classmethod
    def read(cls, path: Path) -> "Transcript":
        return cls.parse(read_file(path, lambda _: None), str(path))

    @property
    def title(self) -> str:
        titles = (line for line in self.lines if is_comment(line) and line != HEADER)
        return next(titles, "").lstrip("# ")

    @property
    def entries(self) -> list[Entry]:
        entries: list[Entry] = []
        facts: list[Fact] = []
        for line in self.lines:
            if is_input(line):
                facts = []
                entries.append(Entry(input_text(line), facts))
            elif line.startswith("#@ ") and (fact := _parse_fact(line[3:])):
                facts.append(fact)
        return entries

    def with_output(self, lines: Sequence[str]) -> list[str]:
        """`lines`, a run of the same input, with this transcript's comments put back."""
        merged = []
        for old, new in zip(_exchanges(self.lines), _exchanges(lines), strict=True):
            comments = [(place, line) for place, line in enumerate(old) if is_comment(line)]
            for place, comment in comments:
                new.insert(place, comment)
            merged += new
        return merged


def _parse_fact(text: str) -> Fact | None:
    try:
        fact = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return fact if isinstance(fact, dict) else None


def _exchanges(lines: Sequence[str]) -> list[list[str]]:
    exchanges: list[list[str]] = [[]]
    for line in lines:
        if is_input(line):
            exchanges.append([])
        exchanges[-1].append(line)
    return exchanges
