"""--output and --plot: the files that a command writes, and those that it must leave alone."""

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
    warnings: list[str]
    failed: bool


def target_of(request: Request, path: Path, asked_by: str) -> Target:
    return Target(path, asked_by, partial(_objection, request))


def chosen_targets(request: Request) -> list[Target]:
    """Call this before the work, so that a slip in a name wastes none of it."""
    targets = []
    for option in filter(request.has, FORMS):
        name = request.arguments.options[option]
        targets.append(target := target_of(request, user_path(name), f"--{option}"))
        target.check_ending(name, FORMS[option])
        # READY learns of these only on saving, as a recording must not depend on the machine.
        if request.current is None:
            target.check()
    return targets


def save(targets: list[Target], request: Request, result: Result) -> Saved:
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
    """The command may read a file under whatever name. "-" is standard input."""
    options, own = request.arguments.options, path.stat()
    for word in ("-", request.operand, *(options[name] for name in options if name not in FORMS)):
        with suppress(OSError, ValueError):
            is_input = word == "-" and sys.stdin is not None
            named = user_path(word.strip().strip("'\""))
            if os.path.samestat(own, os.fstat(sys.stdin.fileno()) if is_input else named.stat()):
                return "it is this command's input, which is never replaced"
    return request.journal.ledger.objection(path)
