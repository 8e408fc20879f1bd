"""SAVE and RESUME. A run is kept as a transcript, which a terminal saves after every order."""

import os
import time
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path

from ...common.api.results import FORMS
from ...common.errors import InputError, counted, quote
from ...common.files.text import reason, user_path, write_atomically
from ...console.device import Exchange, state_folder
from ...console.framework import Result, saving
from ...console.ready import opening_lines, play
from ...console.session import Session
from ...flights.model.schedule import fcfs_landings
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

# By its second line a file is known as a saved run, which SAVE may replace.
_TITLE = "# A run of LIVE. To go on with it, call LIVE and answer RESUME and this file."
_MOST_KEPT = 20
# A recording may resume a run, but a file that resumes itself must come to an end.
_DEEPEST = 3


def _transcript(run: Run, *ending: Entry) -> bytes:
    entries = [Entry("CALL LIVE", (), [FIRST_QUESTION]), *run.log, *ending]
    return encoded(chain([HEADER, _TITLE], opening_lines(run.data), *map(Writer().lines, entries)))


def save_plan(run: Run, path: Path) -> None:
    session, situation = run.session, run.situation
    # The request that began the run tells which files were its input, and so must stay.
    request = replace(run.request, journal=session.journal)
    target = saving.target_of(request, path, "SAVE")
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
    sheet, data = view.sheet(), view.data()
    rows = [[*row, state] for row, state in zip(sheet.rows, states, strict=True)]
    for landing, state in zip(data["landings"], states, strict=True):
        landing["state"] = state
    title = f"Plan at {run.moment(situation.now)}"
    now = view.time(situation.now)
    result = Result(
        data={"now": now, "updates": situation.updates, "moves": situation.moves} | data,
        sheet=sheet._replace(columns=[*sheet.columns, "state"], rows=rows),
        figure=schedules_plot(view, title, {title: view}),
    )
    for warn in saving.save([target], request, result).warnings:
        session.warn(warn)
    if holding := len(situation.holding):
        session.notify(f"The plan lacks the {counted(holding, 'flight')} that must hold.")


def save_run(run: Run, path: Path) -> str:
    """Returns a remark on how it went, since a recording must not depend on this machine."""
    if run.session.journal.is_replay:
        return f"A replay writes no files, so {quote(path)} was not written."
    try:
        if path.exists() and not (_is_saved(path) and os.access(path, os.W_OK)):
            return f"{quote(path)} is read-only or no saved run, so it stays. Give another name."
        write_atomically(path, _transcript(run, Entry("END", (), ["READY"])))
    except OSError as error:
        return f"Cannot write {quote(path)}: {reason(error)}. Give SAVE another name."
    return f"Wrote {quote(path)}. To go on from it, call LIVE and answer RESUME with its name."


def _is_saved(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="ascii", errors="replace") as file:
        return _TITLE in file.read(2 * len(_TITLE)).splitlines()


class _DiffersError(Exception):
    """The input on this line gave other output than was recorded. It passes through READY."""


def names_a_saved_run(session: Session, name: str) -> bool:
    """A recording notes it, as a replay must not look at this machine's files."""
    journal = session.journal
    with suppress(OSError):
        if journal.recall("saved_run") or (not journal.is_replay and _is_saved(user_path(name))):
            journal.facts.append({"saved_run": True})
            return True
    return False


def resumed(session: Session, name: str) -> Run:
    """From this file, or without a name from the latest run in the state folder."""
    fact = session.journal.recall("autosaved")
    path = next((each for each in autosaved(session) if name in ("", str(each))), None)
    if path and not fact:
        with suppress(OSError):
            text = path.read_text("ascii", "replace")
            fact = {"autosaved": True, "file": path.name, "text": text}
    if fact:
        session.journal.facts.append(fact)
        name = str(fact.get("file"))
        transcript = Transcript(_whole_exchanges(session, str(fact.get("text"))), name)
        run = _played(session, transcript, name)
        # A console that is still open keeps its file.
        run.autosaved = None if path and _is_in_use(path) else path
        return run
    if not name:
        raise InputError(
            "There is no run to resume. Give RESUME a file that SAVE wrote, or name a flight "
            "list, example or none."
        )
    transcript = session.journal.load_transcript(name, session.notify)
    run = _played(session, transcript, name)
    if _TITLE in transcript.lines and transcript.entries[-1].text != "END":
        session.notify(f"{quote(name)} does not close with END, so orders may be missing.")
    return run


def _whole_exchanges(session: Session, text: str) -> str:
    """A crash or a full disk may have cut the last one short of its question."""
    whole = max(map(len, ("".join(text.rpartition(f"\n{x}\n")[:2]) for x in ORDER_QUESTIONS)))
    if whole and (torn := text[whole:].strip()):
        order = input_text(torn.splitlines()[0])
        session.notify(f"The last order, {quote(order)}, was not saved whole.")
    return text[:whole] or text


def _played(session: Session, transcript: Transcript, name: str) -> Run:
    """The last run of the transcript, played again, so that every plan meets the checker."""
    unread = iter(transcript.entries)

    def compare(exchange: Exchange) -> None:
        if exchange.text is not None:
            entry = next(unread)
            if not _replays(transcript, entry, exchange):
                raise _DiffersError(entry.line)

    run, outer = None, session.playback or Playback()
    # The run goes on, and is saved again, under today's rules.
    assumed = TODAY._replace(is_other_release=transcript.assumed.is_other_release)
    playback = outer._replace(assumed=assumed, audit=session.journal.audit, depth=outer.depth + 1)
    if FIRST_QUESTION in map(str.rstrip, transcript.lines) and outer.depth < _DEEPEST:
        try:
            run = play(transcript.entries, playback, compare).kept.get("LIVE")
        except _DiffersError as line:
            raise InputError(
                f"{quote(name)} is damaged or edited, or a result was corrected since: the input "
                f"on line {line} does not give the recorded result. To resume what comes before, "
                "cut a copy off there."
            ) from None
    if not isinstance(run, Run):
        raise InputError(f"{quote(name)} holds no run of LIVE. Name a file that its SAVE wrote.")
    run.session = session
    return run


def _replays(transcript: Transcript, recorded: Entry, exchange: Exchange) -> bool:
    """Whether the exchange bears out what was recorded, by the rule of `replay --check`."""
    current = exchange.entry()
    # Mail and editors add blank lines.
    if [*filter(None, current.output)] == [*filter(None, recorded.output)]:
        return True
    names = exchange.journal.audit.names
    return not (transcript.is_from_this_release or changed_result(recorded, current, names))


def autosaved(session: Session) -> list[Path]:
    """The runs in the state folder, the latest first, but those of open consoles last."""
    with suppress(OSError):
        paths = (state_folder() / "live").glob("*.txt") if session.device.is_terminal else ()
        return sorted(paths, key=lambda path: (_is_in_use(path), -path.stat().st_mtime_ns))
    return []


def is_waiting(path: Path) -> bool:
    """Whether this run of the state folder has flights left, and its console is gone."""
    return ".ended" not in path.suffixes and not _is_in_use(path)


def _is_in_use(path: Path) -> bool:
    """A guess, from the process in its name. A console whose file is gone writes another."""
    # Elsewhere there is no signal 0 that merely asks.
    if os.name == "posix":
        with suppress(OSError, ValueError, OverflowError):
            process = int(path.name.partition("-")[2].partition(".")[0])
            os.kill(process, 0)
            return process != os.getpid()
    return False


def autosave(run: Run) -> None:
    """Appends the new orders to the run's file in the state folder, or writes that anew."""
    session, path = run.session, run.autosaved
    saved, run.entries_saved = run.entries_saved, 0
    try:
        if path and saved and path.exists():
            with path.open("ab") as file:
                file.write(encoded(chain(*map(Writer().lines, run.log[saved:]))))
        else:
            path = _new_autosave(run)
        name = f"{path.name.partition('.')[0]}{'.ended' if run.is_over else ''}.txt"
        run.autosaved, run.entries_saved = path.replace(path.with_name(name)), len(run.log)
    except OSError as error:
        if "LIVE unsaved" not in session.kept:
            session.kept["LIVE unsaved"] = True
            session.warn(
                f"Runs cannot be saved in the state folder: {reason(error)}. "
                "SAVE run.txt keeps this one."
            )


def _new_autosave(run: Run) -> Path:
    """It takes the place of the file that the run had, or was resumed from."""
    path = state_folder() / "live" / f"{time.time_ns()}-{os.getpid()}.txt"
    path.parent.mkdir(exist_ok=True)
    write_atomically(path, _transcript(run))
    spare = (each for each in autosaved(run.session)[_MOST_KEPT:] if not _is_in_use(each))
    for old in filter(None, [run.autosaved, *spare]):
        with suppress(OSError):
            old.unlink()
    return path
