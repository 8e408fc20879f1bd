"""Writes the files that --output and --plot ask for, without ever overwriting an input.

A *target* is a file that a command is asked to write.
"""

import os
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...common.api.results import FORMS, Result, Target
from ...common.errors import InputError, quote
from ...common.files.text import user_path
from .request import Request


class Saved(NamedTuple):
    """The outcome of saving: the messages for the user, and whether any file failed."""

    warnings: list[str]
    failed: bool


def target_of(request: Request, path: Path, asked_by: str) -> Target:
    """Return a target that refuses to overwrite the request's inputs or the recording."""
    return Target(path, asked_by, partial(_objection, request))


def chosen_targets(request: Request) -> list[Target]:
    """Return the targets of --output and --plot, after checking their names.

    Call this before the computation, so that a mistyped name wastes no time.
    """
    targets = []
    for option in filter(request.has, FORMS):
        name = request.arguments.options[option]
        target = target_of(request, user_path(name), f"--{option}")
        targets.append(target)
        target.check_ending(name, FORMS[option])
        # READY checks the disk only on saving, so that recorded output is the same on any machine.
        if not request.is_at_ready:
            target.check()
    return targets


def save(targets: list[Target], request: Request, result: Result) -> Saved:
    """Write the result to each target. A failure is reported, and does not stop the others."""
    warnings: list[str] = []
    failed = False
    for target in targets:
        name = quote(target.path)
        try:
            if request.journal.is_replay:
                warnings.append(f"A replay writes no files, so {name} was not written.")
            elif target.write(result, warnings.append):
                request.journal.ledger.note_written(target.path)
                warnings.append(f"Wrote {name}.")
            else:
                warnings.append(f"There is nothing to write to {name}.")
        except InputError as error:
            warnings.append(str(error))
            failed = True
    return Saved(warnings, failed)


def _objection(request: Request, path: Path) -> str | None:
    """Return the reason why an existing file must not be overwritten, or None if it may be.

    Any argument may name an input file, so each is compared with the file, as is standard input.
    """
    options = request.arguments.options
    target_status = path.stat()
    values = [value for name, value in options.items() if name not in FORMS]
    for word in ("-", request.operand, *values):
        with suppress(OSError, ValueError):
            if word == "-" and sys.stdin is not None:
                input_status = os.fstat(sys.stdin.fileno())
            else:
                input_status = user_path(word.strip().strip("'\"")).stat()
            if os.path.samestat(target_status, input_status):
                return "it is this command's input, which is never replaced"
    return request.journal.ledger.reason_not_to_overwrite(path)
