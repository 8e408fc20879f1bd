"""`asp replay`: shows, checks or updates transcripts by running their input again."""

import os
import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from ...commands.framework import options
from ...commands.framework.declaration import Command, Option, Purpose
from ...commands.framework.request import Request, Result
from ...formats.catalog import REPORT_TABLES, bundled_transcripts
from ...formats.text import ascii_only, printable, reason, user_path
from ...formats.transcript import Transcript, comparable, is_input
from ...model.errors import InputError, quote
from ...views.blocks import Text
from ..devices.device import Exchange, is_capable_terminal
from ..devices.pipe import Pipe
from ..devices.script import Script
from ..ready import converse, rerun
from ..session import Session

_MODES = ("check", "step", "update")
# difflib takes quadratic time, so a longer stretch of differences is cut.
_MAX_DIFF_LINES = 2_000


def run(request: Request) -> Result:
    arguments = request.arguments
    modes = [mode for mode in _MODES if mode in arguments.options]
    if len(modes) > 1:
        raise InputError(f"--{modes[0]} and --{modes[1]} do not go together. Give one of them.")
    if not arguments.operands:
        raise InputError("There is nothing to replay. Name a transcript, such as E1.")
    if modes == ["step"] and not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError("--step waits for keys, so it needs a terminal. Leave it out in a pipe.")
    status = 0
    for name in arguments.operands:
        try:
            path = _locate(name)
            if modes == ["check"]:
                status = max(status, _check(path))
            elif modes == ["update"]:
                _update(path)
            else:
                _show(path, "classic" in arguments.options, modes == ["step"])
        except InputError as cause:
            print(f"asp: {printable(str(cause))}", file=sys.stderr)
            status = 2
    return Result(status=status)


def _locate(name: str) -> Path:
    path = user_path(name)
    return path if os.path.lexists(path) else bundled_transcripts().get(name.upper(), path)


def _check(path: Path) -> int:
    transcript = Transcript.read(path)
    recorded, now = comparable(transcript.lines), comparable(rerun(transcript.entries, path.parent))
    if recorded == now:
        print(ascii_only(f"{path}: same"))
        return 0
    import difflib

    pairs = enumerate(zip(recorded, now, strict=False))
    end = next((n for n, (old, new) in pairs if old != new), min(len(recorded), len(now)))
    end += _MAX_DIFF_LINES
    for line in difflib.unified_diff(recorded[:end], now[:end], str(path), "replay", lineterm=""):
        print(ascii_only(line))
    if end < max(len(recorded), len(now)):
        print(f"Lines after {end} were not compared.")
    return 1


def _is_report_table(path: Path, transcript: Transcript) -> bool:
    for name in REPORT_TABLES:
        original = Transcript.read(bundled_transcripts()[name])
        same_title = transcript.title == original.title
        if same_title and (path.stem.upper() == name or transcript == original):
            return True
    return False


def _update(path: Path) -> None:
    transcript = Transcript.read(path)
    if _is_report_table(path.resolve(), transcript):
        raise InputError(
            f"{quote(path)} is one of the report's four tables, which are never regenerated. "
            "For a transcript of your own, copy it and change its first line."
        )
    lines = rerun(transcript.entries, path.parent)
    if sum(map(is_input, lines)) < len(transcript.entries):
        raise InputError(
            f"{quote(path)} has input after LOGOFF, which an update would lose. Remove one of them."
        )
    if comparable(lines) == comparable(transcript.lines):
        print(ascii_only(f"{path}: same"))
        return
    _replace(path.resolve(), "".join(line + "\n" for line in transcript.with_output(lines)))
    print(ascii_only(f"{path}: updated"))


def _replace(path: Path, text: str) -> None:
    """Either the old file or the whole new one, whenever the process dies."""
    draft = None
    try:
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=".asp-", suffix=".tmp")
        draft = Path(name)
        with os.fdopen(handle, "w", encoding="utf-8", newline="\n") as file:
            file.write(text)
            file.flush()
            os.fsync(handle)
        shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise InputError(
            f"Cannot update {quote(path)}: {reason(error)}. It is unchanged; copy it elsewhere."
        ) from None
    finally:
        if draft:
            with suppress(OSError):
                draft.unlink()


class _QuitError(Exception):
    """The viewer has seen enough."""


def _show(path: Path, classic: bool, step: bool) -> None:
    entries = Transcript.read(path).entries
    if not sys.stdout.isatty():
        converse(Session(Script(entries, Pipe().write, path.parent)))
        return
    from ...views.screen import Screen

    screen = Screen(classic or not is_capable_terminal())

    def show(exchange: Exchange) -> None:
        if exchange.text is not None:
            if step and not _wait_for_key():
                raise _QuitError
            screen.show([Text(f"> {exchange.text}", "green")])
        screen.show(exchange.blocks)

    with suppress(_QuitError):
        converse(Session(Script(entries, show, path.parent)))


def _wait_for_key() -> bool:
    """False when the key asks to stop."""
    import asyncio

    from prompt_toolkit.input import create_input

    keyboard, hint = create_input(), "[any key: next, q: quit]"

    async def next_key() -> str:
        ready = asyncio.Event()
        with keyboard.raw_mode(), keyboard.attach(ready.set):
            print(hint, end="", flush=True)
            while not (keys := keyboard.read_keys() or keyboard.flush_keys()):
                if keyboard.closed:
                    return "q"
                await ready.wait()
                ready.clear()
        return keys[0].data

    key = asyncio.run(next_key())
    print("\r" + " " * len(hint), end="\r", flush=True)
    return key.lower() not in ("q", "\x03", "\x04")


COMMAND = Command(
    "replay",
    run,
    "feed transcripts through the programs again",
    "With --check the exit status is 0 if all are the same, 1 if one differs, 2 on an error.",
    (
        Option("check", "", "compare the run with the transcript, and print a unified diff"),
        Option("step", "", "wait for a key before each input"),
        Option("update", "", "rewrite your own transcript with today's output"),
        options.CLASSIC,
    ),
    Option("transcript", "FILE...", "transcripts, or bundled names such as E1", files=True),
    "--check E1 E2 E3 E4",
    at_ready=False,
    purpose=Purpose.TRANSCRIPTS,
)
