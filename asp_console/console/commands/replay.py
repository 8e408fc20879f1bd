"""`asp replay`: shows, checks or updates transcripts by running their input again."""

import os
import sys
from pathlib import Path

from ...commands.framework import options
from ...commands.framework.declaration import Command, Option, Purpose
from ...commands.framework.request import Request
from ...commands.framework.result import DONE, ERROR, FAILED, Result
from ...formats.catalog import bundled_transcripts
from ...formats.text import ascii_only, user_path
from ...model.errors import InputError
from ..shell import say
from ..transcripts.checking import differences, update
from ..transcripts.viewing import show

_MODES = ("check", "step", "update")


def run(request: Request) -> Result:
    modes = list(filter(request.has, _MODES))
    if len(modes) > 1:
        raise InputError(f"--{modes[0]} and --{modes[1]} do not go together. Give one of them.")
    if not request.operand:
        raise InputError("There is nothing to replay. Name a transcript, such as E1.")
    if request.has("step") and not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError("--step waits for keys, so it needs a terminal. Leave it out in a pipe.")
    status = DONE
    for name in request.arguments.operands:
        try:
            status = max(status, _replay(_locate(name), request))
        except InputError as cause:
            say(str(cause))
            status = ERROR
    return Result(status=status)


def _locate(name: str) -> Path:
    path = user_path(name)
    return path if os.path.lexists(path) else bundled_transcripts().get(name.upper(), path)


def _replay(path: Path, request: Request) -> int:
    def warn(message: str) -> None:
        sys.stdout.flush()
        say(f"{path}: {message}")

    if request.has("check"):
        diff = differences(path, warn)
        print(*map(ascii_only, diff or [f"{path}: same"]), sep="\n")
        return FAILED if diff else DONE
    if request.has("update"):
        print(*map(ascii_only, update(path, warn)), sep="\n")
    else:
        show(path, warn, classic=request.has("classic"), step=request.has("step"))
    return DONE


COMMAND = Command(
    "replay",
    run,
    "feed transcripts through the programs again",
    "With --check the exit status is 0 if all are the same, 1 if one differs, 2 on an error.",
    (
        Option("check", "", "compare the run with the transcript, and print a unified diff"),
        Option("step", "", "wait for a key before each input; b goes back"),
        Option("update", "", "rewrite your own transcript with today's output and format"),
        options.CLASSIC,
    ),
    Option("transcript", "FILE...", "transcripts, or bundled names such as E1", files=True),
    "--check E1 E2 E3 E4",
    at_ready=False,
    purpose=Purpose.TRANSCRIPTS,
)
