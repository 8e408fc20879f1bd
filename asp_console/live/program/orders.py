"""The controller's orders. Each handler declares its syntax and help, and takes its words."""

from dataclasses import replace

from ...common.api.arguments import seconds_of
from ...common.errors import InputError, counted, quote
from ...common.files.text import user_path
from ...common.parsing.numbers import whole_number
from ...common.views.blocks import Text
from ...console.framework import split_command_line
from ...console.session import EndProgram
from ...flights.model.airport import FOREVER
from ...flights.model.flight import Flight
from ...flights.model.queue import deadline
from ...flights.model.stopping import TimeLimit
from ...flights.model.traffic import Assignment, SearchResult, Traffic
from ...flights.readers.categories import Lookup
from ...flights.readers.flight_list import matrix_for
from ...flights.replay.searches import recorded_search
from ..replanning import overrides
from ..replanning.clock import advanced, finished
from ..replanning.review import debrief_of
from ..situation import Situation, Strip
from ..views.debrief import DebriefView
from . import saving, syntax
from .state import Run, named
from .syntax import ORDERS, order


def obey(run: Run, line: str) -> None:
    if line.lstrip().startswith("#"):
        return
    typed = split_command_line(line) or ["ADVANCE"]
    if typed[0].upper() == "RESUME":
        run.session.warn("RESUME answers LIVE's first question: type END, and then LIVE.")
    handler, words = syntax.understood(typed, run.situation)
    before = run.situation
    with run.session.working():
        handler(run, *words)
        if run.situation is not before:
            run.note(line)


@order(
    "ADVANCE [TIME | END]",
    "go to the next event, a time, or the end",
    "An event is a flight becoming known, or landing. RETURN goes to the next one too, and "
    "ADVANCE +600 ten minutes on.",
)
def advance(run: Run, until: str | None = None) -> None:
    situation = run.situation
    if until is not None and until.upper() != "END":
        time = run.time(until)
        if time <= situation.now:
            raise InputError(
                f"It is {run.moment(situation.now)} already. Give a later time, or +SECONDS "
                "from now. UNDO goes back."
            )
        after = advanced(situation, time, run.planner)
    elif situation.next_event is None:
        cause = "Every flight is holding. OPEN a runway" if situation.active else "ADD a flight"
        raise InputError(f"There is no next event. {cause}, or type END.")
    elif until:
        after = finished(situation, run.planner)
    else:
        after = advanced(situation, situation.next_event, run.planner)
    run.step("ADVANCE", after)


def _report(run: Run, name: str, strip: Strip, after: Situation, done: str) -> None:
    run.step(f"{name} {strip.sign}", after, f"{strip.sign} {done}", strip.number)


@order(
    "ADD FLIGHT CATEGORY [DEP] ETA [PASSENGERS [DEADLINE]] [VIA ROUTE]",
    "add a flight",
    "An example is ADD AB123 A320 +600 150: an aircraft type may stand for the category. DEP "
    "makes it a departure. Without passengers it has the mean of its category's known flights. "
    "Its route counts under --route-spacing.",
)
def add(run: Run, name: str, kind: str, *words: str) -> None:
    situation, name, route = run.situation, name.strip(), ""
    if not name:
        raise InputError("The flight has no name. Give one, as in ADD AB123 1 +600.")
    for strips, state in ((situation.active, "on the ladder"), (situation.coming, "expected")):
        if named(name, strips):
            raise InputError(f"{quote(name)} is {state} already. RETIME it, or use another name.")
    if len(words) > 2 and words[-2].upper() == "VIA":
        words, route = words[:-2], words[-1]
    departs = words[0].upper() in ("DEP", "DEPARTURE")
    numbers = words[1:] if departs else words
    if not 1 <= len(numbers) <= 3:
        raise InputError(f"Write ADD {ORDERS['ADD'].usage}.")
    category = _category(run, kind)
    latest = run.time(numbers[2]) if numbers[2:] else None
    eta = _eta(run, numbers[0], latest)
    load = whole_number(numbers[1], "Passengers") if numbers[1:] else _usual_load(run, category)
    operation = "departure" if departs else "arrival"
    typed = Flight(name, category, passengers=load, operation=operation, route=route)
    matrix = matrix_for([typed], situation.matrix, run.session.notify)
    alone = run.listed._replace(flights=[typed], matrix=matrix)
    quiet = run.case.caller._replace(notify=lambda _: None)
    flight = replace(run.case, listed=alone, caller=quiet).traffic.queue[0]
    due = deadline(eta, latest, run.case.settings.max_delay)
    flight = flight._replace(eta=eta, earliest=eta, latest=due)
    strip = Strip(situation.strips_made, name, flight, eta, own_deadline=latest)
    after = overrides.add(replace(situation, matrix=matrix), strip, run.planner)
    _report(run, "ADD", strip, after, f"is added, with {counted(flight.passengers, 'passenger')}")


def _category(run: Run, kind: str) -> int:
    matrix = run.situation.matrix
    try:
        return Lookup(matrix).find(kind) or matrix.category(kind)
    except InputError:
        if Lookup(matrix).find("A320"):
            run.session.warn("An aircraft type, such as A320, may stand for the category.")
        raise


def _usual_load(run: Run, category: int) -> int | None:
    """The mean passengers of the category's known flights; None if there are none."""
    known = (*run.situation.landed, *run.situation.active)
    counts = [strip.flight.passengers for strip in known if strip.flight.category == category]
    return sum(counts) // len(counts) if counts else None


def _eta(run: Run, text: str, latest: int | None) -> int:
    eta, now = run.time(text), run.situation.now
    if eta < now:
        raise InputError(
            f"It is {run.moment(now)} already. Give a later eta, or +SECONDS from now."
        )
    if latest is not None and eta > latest:
        raise InputError(
            f"That eta is after the flight's deadline, {run.moment(latest)}. Give an earlier one."
        )
    return eta


@order("REMOVE FLIGHT", "take it out", "Those behind it in the queue move up.")
def remove(run: Run, name: str) -> None:
    strip = run.strip(name, or_coming=True)
    _report(run, "REMOVE", strip, overrides.remove(run.situation, strip, run.planner), "is removed")


@order(
    "RETIME FLIGHT ETA",
    "give it a new eta",
    "Its delay counts from that. It loses its landing, even a frozen one, and takes the place in "
    "the queue that the eta gives it. A slot stays.",
)
def retime(run: Run, name: str, time: str) -> None:
    strip = run.strip(name, or_coming=True)
    eta = _eta(run, time, strip.own_deadline)
    early = max(strip.flight.eta - strip.flight.earliest, 0)
    earliest = eta - early if strip.own_slot is None else max(eta, strip.own_slot)
    due = deadline(eta, strip.own_deadline, run.case.settings.max_delay)
    flight = strip.flight._replace(eta=eta, earliest=earliest, latest=due)
    new = strip._replace(flight=flight, queued=flight.queue_time)
    after = overrides.requeue(run.situation, strip, new, run.planner)
    _report(run, "RETIME", strip, after, f"has the new eta {run.moment(eta)}")


@order(
    "GO-AROUND FLIGHT [SECONDS]",
    "make it fly round and queue again",
    f"It can land so many seconds ({overrides.GO_AROUND_SECONDS}) after the time that it gave up. "
    "It takes a new place in the queue, but its delay still counts from its eta.",
)
def go_around(run: Run, name: str, wait: str | None = None) -> None:
    strip = run.strip(name)
    seconds = overrides.GO_AROUND_SECONDS if wait is None else seconds_of(wait)
    after = overrides.go_around(run.situation, strip, seconds, run.planner)
    _report(run, "GO-AROUND", strip, after, f"goes around for {seconds} s and queues again")


@order(
    "FIX FLIGHT [TIME] [ON RUNWAY]",
    "hold it to a time, a runway or both",
    "With neither, it keeps the landing that it has. FIX is refused if it clashes with a frozen "
    "or fixed flight, or would break MPS or a deadline.",
)
def fix(run: Run, name: str, *words: str) -> None:
    strip = run.strip(name)
    time, runway = syntax.time_and_runway(run, words)
    if time is None and runway is None:
        if not strip.booking:
            raise InputError(f"{strip.sign} is holding, so it has no landing. OPEN a runway.")
        runway, time = strip.booking
    after = overrides.fix(run.situation, strip, time, runway, run.planner, run.moment)
    _report(run, "FIX", strip, after, "is fixed" if time is not None else "has a fixed runway")


@order(
    "EMERGENCY FLIGHT",
    "land it as soon as it safely can",
    "It takes the first gap between the frozen and the fixed flights, but not before its earliest "
    "time, and moves up if a later order makes room. All others make way, even if MPS or a "
    "deadline has to give way. To clear a frozen flight out of its path, order a GO-AROUND.",
)
def emergency(run: Run, name: str) -> None:
    strip = run.strip(name)
    after = overrides.declare_emergency(run.situation, strip, run.planner)
    _report(run, "EMERGENCY", strip, after, "is an emergency")


@order(
    "RELEASE FLIGHT",
    "end a FIX or an EMERGENCY",
    "Unless the flight is frozen, the computer plans it again.",
)
def release(run: Run, name: str) -> None:
    strip = run.strip(name)
    _report(
        run, "RELEASE", strip, overrides.release(run.situation, strip, run.planner), "is released"
    )


@order(
    "CLOSE [RUNWAY] [UNTIL | FROM..UNTIL]",
    "close a runway, or ALL",
    "Without UNTIL it stays closed until you OPEN it. CLOSE 2 means runway 2, and CLOSE 2 +600 "
    "closes it for ten minutes. Flights in the way lose their landings, even if frozen or fixed, "
    "and those that are left with no runway hold.",
)
def close(run: Run, *words: str) -> None:
    situation, closure = run.situation, syntax.closure(run, words)
    after = overrides.close(situation, closure, run.planner)
    when = "until you OPEN it" if closure.end == FOREVER else f"until {run.moment(closure.end)}"
    if closure.first > situation.now:
        when = f"from {run.moment(closure.first)} {when}"
    _report_runway(run, "CLOSE", closure.runway, after, f"is closed {when}")


@order(
    "OPEN [RUNWAY]",
    "end its closure",
    "If none is in force, it calls off those to come. Without a runway it opens all.",
)
def reopen(run: Run, name: str = "ALL") -> None:
    runway = syntax.runway(run, name)
    after = overrides.reopen(run.situation, runway, run.planner)
    _report_runway(run, "OPEN", runway, after, "is open")


def _report_runway(run: Run, name: str, runway: int | None, after: Situation, done: str) -> None:
    which = after.airport.name(runway) if runway else "ALL"
    subject = f"Runway {which}" if runway else "The airport"
    run.step(f"{name} {which}", after, f"{subject} {done}")


@order("UNDO", "take back the last order or advance", "BACK does too. Both may be repeated.")
def undo(run: Run) -> None:
    if not run.history:
        raise InputError("There is nothing to undo. END returns to READY.")
    undone = run.situation
    name, run.situation, *_ = run.history.pop()
    # Counted from a later moment, the flights that are back in the air would show as new.
    before = undone if undone.now == run.situation.now else run.situation
    run.effect = f"Undone: {name}."
    run.show(before, Text(run.effect))


@order("SHOW", "list the whole ladder")
def show(run: Run) -> None:
    run.session.page_output()
    run.show(run.history[-1].before if run.history else run.situation, whole=True)


@order(
    "DEBRIEF",
    "see how well you have done",
    "It sets your run so far beside the planner left alone, first come, first served, and "
    "hindsight, and lists what each order cost. --time-limit is for the search in hindsight.",
)
def debrief(run: Run) -> None:
    situation, steps = run.situation, run.history
    if not (situation.landed or situation.planned):
        raise InputError("No flight has landed or is planned yet. ADD a flight, or OPEN a runway.")

    def search(traffic: Traffic, start: tuple[Assignment, ...]) -> SearchResult:
        limit = TimeLimit(run.case.settings.time_limit, interruptible=True)
        return recorded_search(run.session.journal, traffic, limit, start)

    found = debrief_of([*(step.before for step in steps), situation], run.planner, search)
    run.session.page_output()
    run.session.show(*DebriefView(found, steps, situation, run.listed.label).blocks())


@order(
    "SAVE FILE",
    "write the run, or its plan",
    "A .txt file gets the whole run with its flight list, for RESUME FILE on any machine. A .csv, "
    ".xlsx or .json file gets the landed and planned flights, and .svg, .png or .pdf a drawing.",
)
def save(run: Run, name: str) -> None:
    path = user_path(name)
    if path.suffix.lower() == ".txt":
        run.session.warn(saving.save_run(run, path))
    else:
        saving.save_plan(run, path)


@order("END", "return to READY")
def end(run: Run) -> None:
    raise EndProgram
