"""Transcripts: `#` comments, `> ` input, everything else output.

A comment that starts with `#@` is a fact: it holds, as JSON, something that the input before it
took from outside the program, such as a file's text. A replay takes it from there.
"""

import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..formats.text import ascii_only, read_file, split_lines
from ..model.errors import InputError, quote
from .older import OLDER, TODAY, Assumptions

FORMAT = 3
HEADER = f"# ASP Console transcript, format {FORMAT}"
ATTENTION = "^C"
INTERRUPTED = " [^C]"

Fact = dict[str, Any]

_HEADER = re.compile(r"# ASP Console transcript, format (\d{1,9})\s*")
_FACT_MARK = "#@ "
# What follows the backslash of an escape: a character beyond ASCII, or the backslash itself.
_CODE = "x5c|x[89a-f][0-9a-f]|u[0-9a-f]{4}|U000[0-9a-f]{5}"


class Entry(NamedTuple):
    """One line of input, with the facts and the output that were recorded after it."""

    text: str
    facts: Sequence[Fact] = ()
    output: Sequence[str] = ()


def is_input(line: str) -> bool:
    return line.startswith(">") and not line.startswith(">>")


def is_comment(line: str) -> bool:
    return line.startswith("#")


def is_authors_comment(line: str) -> bool:
    return is_comment(line) and not line.startswith(_FACT_MARK) and not _HEADER.fullmatch(line)


def _unescaped(text: str) -> str:
    return re.sub(rf"\\({_CODE})", lambda found: chr(int(found[1][1:], 16)), text)


def input_text(line: str) -> str:
    return _unescaped(line[2:] if line[1:2].isspace() else line[1:]).rstrip()


def input_line(text: str) -> str:
    """A backslash is escaped only where it would read as an escape, so most paths stay plain."""
    return "> " + ascii_only(re.sub(rf"\\(?={_CODE})", r"\\x5c", text))


def output_line(text: str) -> str:
    """Output that begins like input or a comment is moved one place to the right."""
    line = ascii_only(text).rstrip()
    return " " + line if is_input(line) or is_comment(line) else line


def fact_line(fact: Fact) -> str:
    return _FACT_MARK + json.dumps(fact)


def comparable(lines: Iterable[str]) -> list[str]:
    kept = [
        ascii_only(f"> {input_text(line)}" if is_input(line) else line).rstrip()
        for line in lines
        if not is_comment(line)
    ]
    return "\n".join(kept).strip("\n").split("\n")


class Transcript(NamedTuple):
    lines: list[str]

    @classmethod
    def parse(cls, text: str, name: str) -> "Transcript":
        transcript = cls(split_lines(text.removesuffix("\n")))
        if not any(is_input(line) or line.rstrip() == "READY" for line in transcript.lines):
            raise InputError(
                f"{quote(name)} is not a transcript: no line begins with '> '. "
                "Make one with asp --record FILE."
            )
        if (transcript.format or FORMAT) > FORMAT:
            raise InputError(
                f"{quote(name)} has format {transcript.format}, from a later version of ASP "
                "Console. Upgrade to play it."
            )
        return transcript

    @classmethod
    def read(cls, path: Path) -> "Transcript":
        return cls.parse(read_file(path, lambda _: None), str(path))

    @property
    def format(self) -> int | None:
        """None without a header: it was written by hand, or saved from a pipe."""
        headers = map(_HEADER.fullmatch, self.lines)
        return next((int(header[1]) for header in headers if header), None)

    @property
    def assumed(self) -> Assumptions:
        return OLDER.get(self.format or FORMAT, TODAY)

    @property
    def title(self) -> str:
        return next(filter(is_authors_comment, self.lines), "").lstrip("# ")

    @property
    def entries(self) -> list[Entry]:
        return [_entry(lines) for lines in _exchanges(self.lines)[1:]]

    @property
    def comments(self) -> list[list[str]]:
        """Those before the first input, then those after each input."""
        return [list(filter(is_authors_comment, lines)) for lines in _exchanges(self.lines)]

    def with_run(self, lines: Sequence[str]) -> list[str]:
        """`lines`, a run of the same input with its facts, with this one's comments put back."""
        has_facts = any(line.startswith(_FACT_MARK) for line in lines)
        merged = [HEADER] if self.format or has_facts else []
        for old, new in zip(_exchanges(self.lines), _exchanges(lines), strict=True):
            facts = [line for line in new if is_comment(line)]
            shown = [line for line in new if not is_comment(line)]
            kept = [line for line in old if is_authors_comment(line) or not is_comment(line)]
            for place, line in enumerate(kept):
                if is_comment(line):
                    shown.insert(place, line)
            merged += [*shown[:1], *facts, *shown[1:]]
        return merged


def _entry(lines: Sequence[str]) -> Entry:
    facts = [fact for line in lines if (fact := _parse_fact(line))]
    text = input_text(lines[0])
    for name in (fact.get("file") for fact in facts):
        # Format 1 left backslashes bare, but its facts tell which of them belong to a file's name.
        if isinstance(name, str) and "\\" in name and ascii_only(name) in lines[0]:
            text = text.replace(_unescaped(name), name)
    return Entry(text, facts, [line.rstrip() for line in lines[1:] if not is_comment(line)])


def _parse_fact(line: str) -> Fact | None:
    if not line.startswith(_FACT_MARK):
        return None
    try:
        fact = json.loads(line.removeprefix(_FACT_MARK))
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
