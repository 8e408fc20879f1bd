"""SAVE, RESUME and the automatic saving of runs.

A saved run is a transcript: the inputs that changed the run, with their output and plans. Resuming
plays those inputs again, which also rebuilds the history for UNDO.

At a terminal, a run is *autosaved* after every order, to `live/TIME-PROCESS.txt` in the state
folder. The name ends in `.ended.txt` once every flight has landed.
"""

import os
import time
from contextlib import suppress
from itertools import chain
from pathlib import Path

from ...common.api.results import FORMS, Target
from ...common.errors import InputError, counted, quote
from ...common.files.text import reason, user_path, write_atomically
from ...console.device import Exchange, state_folder
from ...console.framework import Result, saving
from ...console.ready import opening_lines, play
from ...console.session import Session
from ...console.system import is_running
from ...flights.model.schedule import fcfs_landings
from ...flights.views.clock import screen_label
from ...flights.views.figures import schedules_plot
from ...flights.views.schedules import ScheduleView
from ...flights.views.summary import FcfsSummary
from ...recording.comparison import changed_result
from ...recording.journal import Playback
from ...recording.older import TODAY
from ...recording.transcript import HEADER, Entry, Transcript, Writer, encoded, input_text
from ..replanning.review import outcome_of
from ..views.ladder import state_of
from .state import FIRST_QUESTION, ORDER_QUESTIONS, Run

# This second line marks a file as a saved run, which SAVE may replace. Keep its spelling.
_TITLE = "# A run of LIVE. To go on with it, call LIVE and answer RESUME and this file."
_MAX_AUTOSAVED_RUNS = 20
# A transcript may itself resume a run. This limit stops a file that resumes itself.
_MAX_RESUME_DEPTH = 3


def _transcript(run: Run, *closing_entries: Entry) -> bytes:
    """Return the contents of the file that saves this run."""
    entries = [Entry("CALL LIVE", (), [FIRST_QUESTION]), *run.log, *closing_entries]
    entry_lines = map(Writer().lines, entries)
    return encoded(chain([HEADER, _TITLE], opening_lines(run.data), *entry_lines))


def save_plan(run: Run, path: Path) -> None:
    """Write the landed and planned flights as a table, JSON or a drawing, by the file's ending."""
    session = run.session
    situation = run.situation
    # The run's first request knows the input files, which must not be overwritten.
    target = saving.target_of(path, "SAVE", run.request.journal.inputs, session.ledger)
    if not any(target.form in forms for forms in FORMS.values()):
        raise InputError(
            f"The ending of {quote(path)} does not say what to write. End the name with .txt for "
            "the run, .csv, .xlsx or .json for its plan, or .svg, .png or .pdf for a drawing."
        )
    strips = [*situation.landed, *situation.planned]
    if not strips:
        raise InputError("There is no plan to save yet. ADD a flight, or OPEN a runway.")
    outcome = outcome_of(situation)
    fcfs = FcfsSummary(outcome.traffic, fcfs_landings(outcome.traffic), run.listed.label)
    view = ScheduleView(outcome.schedule(), fcfs)
    states = [state_of(situation, strip) or "free" for strip in strips]
    sheet = view.sheet()
    data = view.data()
    rows = [[*row, state] for row, state in zip(sheet.rows, states, strict=True)]
    for landing, state in zip(data["landings"], states, strict=True):
        landing["state"] = state
    title = f"Plan at {run.format_time(situation.now)}"
    now = view.time(situation.now)
    shown = view.relabelled(screen_label(run.listed))
    result = Result(
        data={"now": now, "updates": situation.updates, "moves": situation.moves} | data,
        sheet=sheet._replace(columns=[*sheet.columns, "state"], rows=rows),
        figure=schedules_plot(shown, title, {title: shown}),
        assumptions=run.case.assumptions,
    )
    for warning in saving.save([target], session.journal, result).warnings:
        session.warn(warning)
    if holding := len(situation.holding):
        session.notify(f"The plan lacks the {counted(holding, 'flight')} that must hold.")


def save_run(run: Run, path: Path) -> str:
    """Write the run as a transcript, and return a message that says whether that succeeded.

    A failure raises no error, because errors are recorded, and a recording must not depend on this
    machine's files.
    """
    if run.session.journal.is_replay:
        return f"A replay writes no files, so {quote(path)} was not written."
    try:
        contents = _transcript(run, Entry("END", (), ["READY"]))
        Target(path, "SAVE", _unless_saved_run).write_bytes(contents)
    except InputError as error:
        return str(error)
    return f"Wrote {quote(path)}. To go on from it, call LIVE and answer RESUME with its name."


def _unless_saved_run(path: Path) -> str | None:
    """Return the reason not to replace a file with a run. Only an earlier save may be replaced."""
    return None if _is_saved_run(path) else "it is not a saved run, so it was not replaced"


def _is_saved_run(path: Path) -> bool:
    """Return whether the file has the title line of a saved run near its start."""
    if not path.is_file():
        return False
    with path.open(encoding="ascii", errors="replace") as file:
        return _TITLE in file.read(2 * len(_TITLE)).splitlines()


class _OutputDiffersError(Exception):
    """A replayed input gave other output than was recorded. The argument is its line number.

    This is not an InputError, so that the console that replays the run does not catch it.
    """


def names_a_saved_run(session: Session, name: str) -> bool:
    """Return whether `name` is the file of a saved run.

    The answer is recorded as a fact, because a replay must not look at this machine's files.
    """
    journal = session.journal
    with suppress(OSError):
        if journal.next_recorded("saved_run") or (
            not journal.is_replay and _is_saved_run(user_path(name))
        ):
            journal.facts.append({"saved_run": True})
            return True
    return False


def resume(session: Session, name: str) -> Run:
    """Rebuild the run in the named file or, if `name` is empty, the latest autosaved run."""
    # An autosaved run is copied into the recording, so that a replay finds the run there.
    fact = session.journal.next_recorded("autosaved")
    autosave_path = next((path for path in autosaved(session) if name in ("", str(path))), None)
    if autosave_path and not fact:
        with suppress(OSError):
            text = autosave_path.read_text("ascii", "replace")
            fact = {"autosaved": True, "file": autosave_path.name, "text": text}
    if fact:
        session.journal.facts.append(fact)
        name = str(fact.get("file"))
        transcript = Transcript(_without_torn_ending(session, str(fact.get("text"))), name)
        run = _replay_run(session, transcript, name)
        # The resumed run takes the file over, unless a console that is still open writes to it.
        if autosave_path and not is_open_elsewhere(autosave_path):
            run.autosaved = autosave_path
        else:
            run.autosaved = None
        return run

    if not name:
        raise InputError(
            "There is no run to resume. Give RESUME a file that SAVE wrote, or name a flight "
            "list, example or none."
        )
    transcript = session.journal.load_transcript(name, session.notify)
    run = _replay_run(session, transcript, name)
    if _TITLE in transcript.lines and transcript.entries[-1].text != "END":
        session.notify(f"{quote(name)} does not close with END, so orders may be missing.")
    return run


def _without_torn_ending(session: Session, text: str) -> str:
    """Drop the last order of an autosaved run if a crash or a full disk cut its record short.

    A complete record ends with the question that asks for the next order.
    """
    complete_length = 0
    for question in ORDER_QUESTIONS:
        before, question_line, _ = text.rpartition(f"\n{question}\n")
        complete_length = max(complete_length, len(before) + len(question_line))
    if not complete_length:
        return text
    if incomplete := text[complete_length:].strip():
        order = input_text(incomplete.splitlines()[0])
        session.notify(f"The last order, {quote(order)}, was not saved whole.")
    return text[:complete_length]


def _replay_run(session: Session, transcript: Transcript, name: str) -> Run:
    """Play a transcript again, which checks every plan, and return its last run of LIVE."""
    unread = iter(transcript.entries)

    def compare(exchange: Exchange) -> None:
        if exchange.text is not None:
            entry = next(unread)
            if not _matches_recording(transcript, entry, exchange):
                raise _OutputDiffersError(entry.line)

    run = None
    outer = session.playback or Playback()
    # The run will continue and be saved again, so it is played under this release's rules.
    release_rules = TODAY._replace(is_other_release=transcript.release_rules.is_other_release)
    playback = outer._replace(
        release_rules=release_rules, audit=session.journal.audit, depth=outer.depth + 1
    )
    if FIRST_QUESTION in map(str.rstrip, transcript.lines) and outer.depth < _MAX_RESUME_DEPTH:
        try:
            run = play(transcript.entries, playback, compare).kept.get("LIVE")
        except _OutputDiffersError as line_number:
            raise InputError(
                f"{quote(name)} is damaged or edited, or a result was corrected since: the input "
                f"on line {line_number} does not give the recorded result. To resume the part "
                "before it, delete the rest from a copy of the file."
            ) from None
    if not isinstance(run, Run):
        raise InputError(f"{quote(name)} holds no run of LIVE. Name a file that its SAVE wrote.")
    run.session = session
    return run


def _matches_recording(transcript: Transcript, recorded: Entry, exchange: Exchange) -> bool:
    """Return whether a replayed input gave the recorded result, as `replay --check` judges it."""
    current = exchange.entry()
    # Blank lines are ignored, because mail programs and editors add them.
    if [line for line in current.output if line] == [line for line in recorded.output if line]:
        return True
    names = exchange.journal.audit.names
    return not (transcript.is_from_this_release or changed_result(recorded, current, names))


def autosaved(session: Session) -> list[Path]:
    """Return the autosaved runs, the latest first, with the runs of other open consoles last.

    The list is empty unless the session is at a terminal.
    """
    with suppress(OSError):
        paths = (state_folder() / "live").glob("*.txt") if session.device.is_terminal else ()
        return sorted(paths, key=lambda path: (is_open_elsewhere(path), -path.stat().st_mtime_ns))
    return []


def was_interrupted(path: Path) -> bool:
    """Return whether this autosaved run has flights left to land, and its console has closed."""
    return ".ended" not in path.suffixes and not is_open_elsewhere(path)


def is_open_elsewhere(path: Path) -> bool:
    """Guess whether another open console writes this file, from the process id in the file's name.

    A wrong guess loses nothing: a console whose file has gone writes a new one.
    """
    with suppress(ValueError):
        process = int(path.name.partition("-")[2].partition(".")[0])
        return process != os.getpid() and is_running(process)
    return False


def autosave(run: Run) -> None:
    """Append the new orders to the run's file in the state folder, or write a new file."""
    session = run.session
    path = run.autosaved
    already_saved = run.entries_saved
    # If writing fails, the file may be damaged, and the next call must write a new file.
    run.entries_saved = 0
    try:
        if path and already_saved and path.exists():
            new_lines = chain.from_iterable(map(Writer().lines, run.log[already_saved:]))
            with path.open("ab") as file:
                file.write(encoded(new_lines))
        else:
            path = _new_autosave(run)
        stem = path.name.partition(".")[0]
        name = f"{stem}.ended.txt" if run.is_over else f"{stem}.txt"
        run.autosaved = path.replace(path.with_name(name))
        run.entries_saved = len(run.log)
    except OSError as error:
        # Warn only once in a session.
        if "LIVE unsaved" not in session.kept:
            session.kept["LIVE unsaved"] = True
            session.warn(
                f"Runs cannot be saved in the state folder: {reason(error)}. "
                "SAVE run.txt keeps this one."
            )


def _new_autosave(run: Run) -> Path:
    """Write the whole run to a new file, then delete its previous file and the oldest runs."""
    path = state_folder() / "live" / f"{time.time_ns()}-{os.getpid()}.txt"
    path.parent.mkdir(exist_ok=True)
    write_atomically(path, _transcript(run))
    oldest = autosaved(run.session)[_MAX_AUTOSAVED_RUNS:]
    obsolete = [old for old in oldest if not is_open_elsewhere(old)]
    if run.autosaved:
        obsolete.append(run.autosaved)
    for old in obsolete:
        with suppress(OSError):
            old.unlink()
    return path
