"""Transcripts: `#` comments, `> ` input, everything else output.

A comment that starts with `#@` is a fact: it holds, as JSON, something that the input before it
took from outside the program, such as a file's text. A replay takes it from there.
"""

import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..common.errors import InputError, TooLargeError, quote
from ..common.files.text import (
    MAX_FILE_BYTES,
    MAX_LINE_LENGTH,
    ascii_only,
    decode,
    marked_encoding,
    read_bytes,
    reason,
    split_lines,
    user_path,
)
from ..version import __version__
from .older import assumptions_of

FORMAT = 3
_HEADER_WORDS = "# ASP Console transcript, format"
HEADER = f"{_HEADER_WORDS} {FORMAT}, release {__version__}"
# Marks the input of a transcript that EXEC played.
NESTED_INPUT = ">>"
ATTENTION = "^C"
INTERRUPTED = " [^C]"
REPORT_TABLES = ("E1", "E2", "E3", "E4")

Fact = dict[str, Any]

_HEADER = re.compile(rf"{_HEADER_WORDS} (\d{{1,9}})(?:, release (\S+))?\s*")
# One that was indented or has lost its # is known too, so that it is named and not dropped.
_FACT = re.compile(r'#@(\s|\{|$)|\s*#?@ \{"\w+": ')
# What follows the backslash of an escape: a character beyond ASCII, or the backslash itself.
_CODE = "x5c|x[89a-f][0-9a-f]|u[0-9a-f]{4}|U000[0-9a-f]{5}"
# In characters of JSON: what is shorter gains nothing by being written as {"same": digest}.
_SHORTEST_SHARED, _DIGEST_LENGTH = 40, 16


class Entry(NamedTuple):
    """One input, with the facts and the output that were recorded after it, and its line."""

    text: str
    facts: Sequence[Fact] = ()
    output: Sequence[str] = ()
    line: int = 0


def is_input(line: str) -> bool:
    return line.startswith(">") and not line.startswith(">>")


def is_comment(line: str) -> bool:
    return line.startswith("#")


def is_error(line: str) -> bool:
    return line.startswith("ERROR: ")


def is_note(line: str) -> bool:
    return line.startswith("NOTE: ")


def is_refusal(output: Sequence[str]) -> bool:
    """Whether the output is an error and the next question, with nothing else but notes."""
    messages = [line for line in output if line][:-1]
    return any(map(is_error, messages)) and all(is_error(x) or is_note(x) for x in messages)


def is_authors_comment(line: str) -> bool:
    return is_comment(line) and not _FACT.match(line) and not _HEADER.fullmatch(line)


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


def comparable(lines: Iterable[str]) -> list[str]:
    kept = [
        ascii_only(f"> {input_text(line)}" if is_input(line) else line).rstrip()
        for line in lines
        if not is_comment(line)
    ]
    return "\n".join(kept).strip("\n").split("\n")


def digest(value: object) -> str:
    import hashlib

    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:_DIGEST_LENGTH]


def inner_facts(fact: Fact) -> list[Fact]:
    """Those of an input that EXEC played."""
    facts = fact.get("facts")
    return [each for each in facts if isinstance(each, dict)] if isinstance(facts, list) else []


def _with_contents(value: Any, change: Callable[[Any], Any], is_of_a_file: bool = False) -> Any:
    """A fact, with each part of what it holds of a file changed. Under EXEC, facts hold facts."""
    if not isinstance(value, dict) or list(value) == ["same"]:
        return change(value) if is_of_a_file else value
    if isinstance(value.get("facts"), list):
        return value | {"facts": [_with_contents(each, change) for each in value["facts"]]}
    is_of_a_file = is_of_a_file or "file" in value
    return {
        key: each if key in ("file", "error") else _with_contents(each, change, is_of_a_file)
        for key, each in value.items()
    }


class Writer:
    """The lines of one transcript's entries, in turn. It stores each content once."""

    def __init__(self) -> None:
        self._stored: set[str] = set()

    def lines(self, entry: Entry) -> list[str]:
        facts = (_with_contents(fact, self._once) for fact in entry.facts)
        return [input_line(entry.text), *(f"#@ {json.dumps(f)}" for f in facts), *entry.output]

    def _once(self, content: object) -> object:
        if len(json.dumps(content)) < _SHORTEST_SHARED:
            return content
        if (name := digest(content)) in self._stored:
            return {"same": name}
        self._stored.add(name)
        return content


def encoded(lines: Iterable[str], line_end: str = "\n") -> bytes:
    return "".join(line + line_end for line in lines).encode()


class Recorder:
    """Writes a transcript as the run goes."""

    def __init__(self, name: str, opening: Iterable[str]) -> None:
        self.name, self.path = name, user_path(name)
        self._writer = Writer()
        try:
            self._file = self.path.open("xb", buffering=0)
        except FileExistsError:
            raise InputError(
                f"{quote(name)} exists, and a recording never overwrites a file. "
                "Choose another name, or delete it first."
            ) from None
        except OSError as error:
            raise self._failure(reason(error)) from None
        try:
            self.write(opening)
        except InputError:
            with suppress(OSError):
                self.path.unlink()
            raise

    def add(self, entry: Entry) -> None:
        self.write(self._writer.lines(entry))

    def write(self, lines: Iterable[str]) -> None:
        """On failure the file is closed, with every earlier exchange whole."""
        self.confirm()
        data, whole = encoded(lines), self._file.tell()
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(whole)
            self.close()
            raise self._failure(reason(error)) from None

    def confirm(self) -> None:
        """That the name still leads to what was written. If not, the file is closed."""
        with suppress(OSError):
            named, own = self.path.stat(), os.fstat(self._file.fileno())
            if os.path.samestat(named, own) and own.st_size == self._file.tell():
                return
        self.close()
        raise self._failure("it was deleted, moved or replaced meanwhile")

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()

    def _failure(self, cause: str) -> InputError:
        return InputError(f"Cannot record to {quote(self.name)}: {cause}. Record to another place.")


class Transcript:
    """A parsed transcript. One that was written by hand or saved from a pipe has no `format`."""

    def __init__(self, text: str, name: str, line_end: str = "\n") -> None:
        self.lines = lines = split_lines(text.removesuffix("\n"))
        self.line_end, self._name = line_end, name
        header = next(filter(None, map(_HEADER.fullmatch, lines)), None)
        self.format = int(header[1]) if header else None
        release = header[2] if header else None
        self.is_from_this_release = release == __version__
        if not any(is_input(line) or line.rstrip() == "READY" for line in lines):
            raise InputError(
                f"{quote(name)} is not a transcript: no line begins with '> '. "
                "Make one with asp --record FILE."
            )
        if self.format and self.format > FORMAT:
            raise InputError(
                f"{quote(name)} has format {self.format}, from a later version of ASP Console. "
                "Upgrade to play it."
            )
        self.assumed = assumptions_of(self.format, release)
        self._stored: dict[str, object] = {}
        # The lines before the first input, then those of each input, by their numbers.
        self._exchanges: list[dict[int, str]] = [{}]
        for number, line in enumerate(lines, 1):
            if is_input(line):
                self._exchanges.append({})
            elif _FACT.match(line) and not self._exchanges[1:]:
                raise self._damaged(number, "stands before any input", "Move it back")
            self._exchanges[-1][number] = line
        self.entries = list(map(self._entry, self._exchanges[1:]))

    @classmethod
    def read(cls, path: Path) -> "Transcript":
        data = transcript_bytes(path)
        head = data[:MAX_LINE_LENGTH].decode(marked_encoding(data), "replace")
        first_end = re.search("\r\n?|\n", head)
        text = decode(data, path.name, lambda _: None)
        return cls(text, str(path), first_end[0] if first_end else "\n")

    @property
    def opening(self) -> Entry:
        """The output before the first input."""
        return Entry("", (), _output_among(self._exchanges[0].values()), 1)

    @property
    def title(self) -> str:
        return next(filter(is_authors_comment, self.lines), "").lstrip("# ")

    @property
    def comments(self) -> list[list[str]]:
        """Those before the first input, then those after each input."""
        return [list(filter(is_authors_comment, each.values())) for each in self._exchanges]

    def rewritten(self, opening: Sequence[str], entries: Sequence[Entry]) -> list[str]:
        """The same input with other output and facts, and with the comments put back."""
        merged = [HEADER] if self.format or any(entry.facts for entry in entries) else []
        exchanges = [list(opening), *map(Writer().lines, entries)]
        for old, new in zip(self._exchanges, exchanges, strict=True):
            facts = [line for line in new if is_comment(line)]
            shown = [line for line in new if not is_comment(line)]
            kept = [x for x in old.values() if is_authors_comment(x) or not is_comment(x)]
            for place, line in enumerate(kept):
                if is_comment(line):
                    shown.insert(place, line)
            merged += [*shown[:1], *facts, *shown[1:]]
        return merged

    def _entry(self, lines: dict[int, str]) -> Entry:
        facts = [self._fact(number, line) for number, line in lines.items() if _FACT.match(line)]
        typed, *others = lines.values()
        text = input_text(typed)
        for name in (fact.get("file") for fact in facts):
            # Format 1 left backslashes bare, but its facts tell which belong to a file's name.
            if isinstance(name, str) and "\\" in name and ascii_only(name) in typed:
                text = text.replace(_unescaped(name), name)
        return Entry(text, facts, _output_among(others), min(lines))

    def _fact(self, number: int, line: str) -> Fact:
        try:
            fact = _with_contents(json.loads(line.removeprefix("#@")), self._in_full)
        except KeyError:
            cause = "refers to an earlier copy of a file, which was changed or removed"
            raise self._damaged(number, cause, "Put that back") from None
        except (ValueError, RecursionError):
            fact = None
        if not isinstance(fact, dict):
            raise self._damaged(number, "is damaged", "If it was wrapped, join it into one line")
        return fact

    def _in_full(self, content: object) -> object:
        if isinstance(content, dict):
            return self._stored[str(content["same"])]
        self._stored[digest(content)] = content
        return content

    def _damaged(self, number: int, cause: str, remedy: str) -> InputError:
        return InputError(
            f"{quote(self._name)}: the #@ fact on line {number} {cause}. {remedy}, or delete the "
            "line and have its files at hand."
        )


def _output_among(lines: Iterable[str]) -> list[str]:
    return [ascii_only(line).rstrip() for line in lines if not is_comment(line)]


def bundled_transcripts() -> dict[str, Path]:
    """Those that come with the package, by name in capitals, the report's tables first."""
    # A wheel carries the folder inside the package; a checkout has it alongside.
    inside, alongside = (parent / "transcripts" for parent in Path(__file__).parents[1:3])
    folder = inside if inside.is_dir() else alongside
    paths = {path.stem.upper(): path for path in sorted(folder.glob("*.txt"))}
    return dict(sorted(paths.items(), key=lambda item: item[0] not in REPORT_TABLES))


def bundled_transcript(name: str) -> Path | None:
    """The report writes E.1 for E1."""
    return bundled_transcripts().get(re.sub(r"^E\.", "E", name.upper()))


def transcript_bytes(path: Path) -> bytes:
    """A recording grows as long as its run, so its header lifts the limit on a file's size."""
    try:
        return read_bytes(path)
    except TooLargeError:
        if path.is_file():
            with path.open("rb") as file:
                if _HEADER_WORDS.encode() in (head := file.read(MAX_FILE_BYTES)):
                    return head + file.read()
        raise
