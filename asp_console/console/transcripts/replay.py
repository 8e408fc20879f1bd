"""The command `replay`, which shows, checks, marks or rewrites transcripts.

To *check* a transcript is to run its input again and compare the output. To *mark* it is to compare
the problems that it solves with those of a *key*: a teacher's transcript, in which each solved
problem is one question.
"""

import glob
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from ...common.api import options
from ...common.errors import InputError
from ...common.files.text import Notify, ascii_only, printable, user_path
from ...common.views.blocks import Block, Text, WarningLine, plain_lines
from ...recording.transcript import bundled_transcript
from ..device import has_terminal
from ..dispatch import DATA_FORMATS, chosen_format, result_lines
from ..framework import DONE, ERROR, Command, Option, Request, Result
from ..framework.saving import Saved, chosen_targets, save
from ..session import session_of
from ..shell import print_blocks, print_result, say
from . import updating
from .checking import check
from .marking import Mark, SolvedProblem, marks_of, questions_of
from .playing import show
from .verdicts import UNREADABLE, Verdict, check_blocks, question_blocks, result_of

_MODES = ("check", "step", "update", "inputs")
_CHECK_OPTIONS = ("strict", "diff", "against", "format", "output")

Show = Callable[[Sequence[Block]], None]


def run(request: Request) -> Result:
    """Carry out the mode that the options choose. Without one, show the transcripts."""
    _refuse_bad_options(request)
    if request.is_at_ready:
        return _check_at_ready(request)
    if not request.has("check"):
        return Result(status=max([_replay(path, request) for path in _paths(request)]))
    form = chosen_format(request)
    if form is None and request.has("classic"):
        form = "classic"
    result, saved = _check_all(request, partial(print_blocks, form=form), _say_after_output)
    return Result(status=print_result(result, form, saved))


def _refuse_bad_options(request: Request) -> None:
    """Raise InputError if the options conflict, or cannot work here."""
    if request.is_at_ready and not request.has("check"):
        raise InputError("asp replay runs in the shell. Here, EXEC plays a transcript.")
    modes = list(filter(request.has, _MODES))
    if len(modes) > 1:
        raise InputError(f"--{modes[0]} and --{modes[1]} do not go together. Give one of them.")
    for name in filter(request.has, _CHECK_OPTIONS):
        if not request.has("check"):
            raise InputError(f"--{name} is for a check. Add --check.")
    if not request.operand:
        raise InputError("There is nothing to replay. Name a transcript, such as E1.")
    if request.has("step") and not has_terminal():
        raise InputError("--step waits for keys, so it needs a terminal. Leave it out in a pipe.")


def _paths(request: Request) -> list[Path]:
    """Return the paths of the transcripts that the command names."""
    names = chain.from_iterable(map(_expand_wildcards, request.arguments.operands))
    return [_locate(name, request) for name in names]


def _expand_wildcards(name: str) -> list[str]:
    """Return the files that a name with * or ? matches, or else the name itself.

    A POSIX shell has done this already, but READY and the shells of Windows have not.
    """
    path = user_path(name)
    if os.path.lexists(path):
        return [name]
    # As in cmd.exe, a bracket is an ordinary character.
    pattern = str(path).replace("[", "[[]")
    return sorted(glob.glob(pattern)) or [name]  # noqa: PTH207  (Path.glob takes no absolute path)


def _locate(name: str, request: Request) -> Path:
    """Return the path of the named file or, if there is none, of a bundled transcript."""
    path = user_path(name)
    request.journal.note_read(path)
    return path if os.path.lexists(path) else bundled_transcript(name) or path


def _say_after_output(message: str) -> None:
    """Print a message on standard error, after all the output so far."""
    sys.stdout.flush()
    say(message)


def _with_file_name(path: Path, warn: Notify) -> Notify:
    """Return a function that puts the file's name before each warning."""
    return lambda message: warn(f"{path}: {message}")


def _replay(path: Path, request: Request) -> int:
    """Show or rewrite one transcript, and return the exit status."""
    warn = _with_file_name(path, _say_after_output)
    try:
        if request.has("update"):
            print("\n".join(map(ascii_only, updating.update(path, warn))))
        elif request.has("inputs"):
            print("\n".join(map(printable, updating.inputs(path, warn))))
        else:
            show(path, warn, classic=request.has("classic"), step=request.has("step"))
    except InputError as cause:
        _say_after_output(str(cause))
        return ERROR
    return DONE


def _check_at_ready(request: Request) -> Result:
    """Check transcripts from READY, with all output as warnings.

    Warnings are not recorded. The output could not be replayed, because a recording of this run has
    no copy of the checked files.
    """
    if request.journal.is_replay:
        return Result([WarningLine("REPLAY is skipped: a replay checks no other transcript.")])
    session = session_of(request)

    def show_as_warnings(blocks: Sequence[Block]) -> None:
        session.show(*(WarningLine(line) for block in blocks for line in plain_lines(block)))

    try:
        with session.working():
            result, saved = _check_all(request, show_as_warnings, session.warn)
    except InputError as cause:
        return Result([WarningLine(f"ERROR: {cause}")], status=ERROR)
    session.page_output()
    lines = [*result_lines(result, chosen_format(request)), *saved.warnings]
    return Result(list(map(WarningLine, lines)), status=ERROR if saved.failed else result.status)


def _check_all(request: Request, show_now: Show, warn: Notify) -> tuple[Result, Saved]:
    """Check and mark every file, write --output, and return the summary.

    `show_now` receives each verdict as soon as it is known, unless the format is JSON or CSV.
    """
    ledger = request.journal.ledger
    paths = _paths(request)
    key = request.option("against", partial(_locate, request=request))
    targets = chosen_targets(request)
    report: Show = (lambda _: None) if chosen_format(request) in DATA_FORMATS else show_now
    questions = _questions_of_key(key, request, warn) if key else []
    if questions:
        report(question_blocks(questions))
    verdicts = []
    for path in paths:
        try:
            checked = check(path, ledger, _with_file_name(path, warn), strict=request.has("strict"))
        except InputError as cause:
            warn(str(cause))
            marks = [Mark(False, reason="The file is unreadable.")] * len(questions)
            verdicts.append(Verdict(str(path), UNREADABLE, str(cause), marks))
            if len(paths) > 1 and not questions:
                report([Text(f"{path}: {UNREADABLE}")])
            continue
        marks = marks_of(checked, questions)
        verdicts.append(
            Verdict(
                str(path),
                checked.status,
                checked.summary,
                marks,
                checked.reworded,
                checked.unverified,
            )
        )
        report(check_blocks(verdicts[-1], checked, shows_all=request.has("diff")))
    result = result_of(verdicts, questions)
    return result, save(targets, request.journal, result)


def _questions_of_key(key: Path, request: Request, warn: Notify) -> list[SolvedProblem]:
    """Replay the key, and return its questions.

    Warnings are held back until the key is accepted, so that a refused key gives only one message.
    """
    warnings: list[str] = []
    checked = check(
        key, request.journal.ledger, _with_file_name(key, warnings.append), strict=False
    )
    questions = questions_of(checked, key)
    if not checked.has_passed:
        warnings = [
            f"{key}: The key's recorded output does not replay, so the questions are the problems "
            "that its input solves today. replay --check shows the differences."
        ]
    for warning in warnings:
        warn(warning)
    return questions


# The dispatcher recognises a command that yields data by options.OUTPUT. Replay prints as it runs,
# so it takes copies of those options.
_OUTPUT = (option._replace(help=f"with --check: {option.help}") for option in options.OUTPUT)

COMMAND = Command(
    "replay",
    run,
    "With --check the exit status is 0 if all pass, with full marks; 1 if one differs or misses a "
    "mark; and 2 if one is unreadable. READY has only --check.",
    (
        Option("check", "", "compare the run with the transcript, and print a unified diff"),
        Option("strict", "", "solve everything afresh, and fail if a result stays unverified"),
        Option("diff", "", "also print changes of wording, and the diffs under --against"),
        Option(
            "against",
            "KEY",
            "give a mark for each problem that the transcript KEY solves",
            files=True,
        ),
        *_OUTPUT,
        Option("step", "", "wait for a key before each input; b goes back"),
        Option("inputs", "", "print the comments and the input, without the answers"),
        Option("update", "", "rewrite your own transcript with today's output and format"),
        options.CLASSIC,
    ),
    Option(
        "transcript",
        "FILE...",
        "transcripts, as in *.txt, or bundled names such as E1",
        files=True,
    ),
    "--check E1 E2 E3 E4",
)
