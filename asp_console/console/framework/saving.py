"""Writes the files that --output and --plot ask for, without ever overwriting an input.

A *target* is a file that a command is asked to write.
"""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...common.api.results import FORMS, Result, Target, is_in_use
from ...common.errors import InputError, quote
from ...common.files.guard import FileSet
from ...common.files.text import user_path
from ...recording.file_ledger import Ledger
from ...recording.journal import Journal
from .request import Request


class Saved(NamedTuple):
    """The outcome of saving: the messages for the user, and whether any file failed."""

    warnings: list[str]
    failed: bool


def target_of(path: Path, asked_by: str, inputs: FileSet, ledger: Ledger) -> Target:
    """Return a target that refuses to overwrite `inputs`, or a file that the ledger protects."""
    return Target(path, asked_by, partial(ledger.reason_not_to_overwrite, own_inputs=inputs))


def chosen_targets(request: Request) -> list[Target]:
    """Return the targets of --output and --plot, after checking their names.

    Call this before the computation, so that a mistyped name or an open file wastes no time.
    """
    journal = request.journal
    targets = []
    for option in filter(request.has, FORMS):
        name = request.arguments.options[option]
        target = target_of(user_path(name), f"--{option}", journal.inputs, journal.ledger)
        targets.append(target)
        target.check_ending(name, FORMS[option])
        if request.is_at_ready:
            # Other faults are found on saving, as warnings, which a recording leaves out.
            _check_not_in_use(target, journal)
        else:
            target.check()
            # The file may yet turn out to be an input.
            journal.checks_after_reading.append(target.check)
    return targets


def save(targets: list[Target], journal: Journal, result: Result) -> Saved:
    """Write the result to each target. A failure is reported, and does not stop the others."""
    warnings: list[str] = []
    failed = False
    for target in targets:
        name = quote(target.path)
        try:
            if journal.is_replay:
                warnings.append(f"A replay writes no files, so {name} was not written.")
            elif target.write(result, warnings.append):
                journal.ledger.note_written(target.path)
                warnings.append(f"Wrote {name}.")
            else:
                warnings.append(f"There is nothing to write to {name}.")
        except InputError as error:
            warnings.append(str(error))
            failed = True
    return Saved(warnings, failed)


def _check_not_in_use(target: Target, journal: Journal) -> None:
    """Raise InputError if another program has the file open, or had in the recorded run.

    The refusal is stored as a fact, so that a replay repeats it on any machine.
    """
    fact = {"in_use": target.asked_by}
    if journal.is_replay:
        is_refused = fact in journal.recorded("in_use")
    else:
        # Closing would not help with an input, nor with the recording that this run has open.
        is_refused = is_in_use(target.path) and not target.reason_not_to_overwrite(target.path)
    if is_refused:
        journal.facts.append(fact)
        raise target.in_use_error()
