"""The controller's orders, as the user types them.

Each order has a handler, declared with `@order(syntax, summary, details)`. That text is the order's
help, and describes the handler. A handler receives the run and the words after the order's name.
It parses the words, leaves the change of plan to `replanning/overrides.py`, and reports the result.
"""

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
from ...flights.readers.categories import CategoryLookup
from ...flights.readers.flight_list import matrix_for
from ...flights.replay.searches import recorded_search
from ...flights.views.clock import piped_or_shown, screen_label
from ..replanning import overrides
from ..replanning.clock import advance_to, run_to_end
from ..replanning.review import debrief_of
from ..situation import Situation, Strip
from ..views.debrief import EXPLANATIONS, DebriefView
from ..views.ladder import Ladder
from . import saving, syntax
from .flight_names import listed_name, strips_named
from .state import Run
from .syntax import ORDERS, order


def execute(run: Run, line: str) -> None:
    """Carry out one typed line. An empty line means ADVANCE, and # starts a comment line."""
    if line.lstrip().startswith("#"):
        return
    typed = split_command_line(line) or ["ADVANCE"]
    if typed[0].upper() == "RESUME":
        run.session.warn("RESUME answers LIVE's first question: type END, and then LIVE.")
    handler, words = syntax.parse_order(run, typed)
    before = run.situation
    with run.session.working():
        handler(run, *words)
        if run.situation is not before:
            run.log_input(line)


@order(
    "ADVANCE [TIME | END]",
    "go to the next event, a time, or the end",
    "An event is a flight becoming known, or landing. RETURN goes to the next one too, and "
    "ADVANCE +600 ten minutes on.",
)
def advance(run: Run, until: str | None = None) -> None:
    situation = run.situation
    if until is not None and until.upper() != "END":
        time = run.parse_time(until)
        if time <= situation.now:
            raise InputError(
                f"It is {run.format_time(situation.now)} already. Give a later time, or +SECONDS "
                "from now. UNDO goes back."
            )
        after = advance_to(situation, time, run.planner)
    elif situation.next_event is None:
        cause = "Every flight is holding. OPEN a runway" if situation.active else "ADD a flight"
        raise InputError(f"There is no next event. {cause}, or type END.")
    elif until:
        after = run_to_end(situation, run.planner)
    else:
        after = advance_to(situation, situation.next_event, run.planner)
    run.take_step("ADVANCE", after)


def _take_flight_step(run: Run, name: str, strip: Strip, after: Situation, outcome: str) -> None:
    """Finish the order `name` about a flight. `outcome` completes a sentence, as in "is fixed"."""
    run.take_step(f"{name} {strip.callsign}", after, f"{strip.callsign} {outcome}", strip.number)


@order(
    "ADD FLIGHT CATEGORY [DEP] ETA [PASSENGERS [DEADLINE]] [VIA ROUTE]",
    "add a flight",
    "An example is ADD AB123 A320 +600 150: an aircraft type may stand for the category. DEP "
    "makes it a departure. Without passengers it has the mean of its category's known flights. "
    "Its route counts under --route-spacing.",
)
def add(run: Run, name: str, category_or_type: str, *words: str) -> None:
    situation = run.situation
    name = name.strip()
    if not name:
        raise InputError("The flight has no name. Give one, as in ADD AB123 1 +600.")
    # Recordings of earlier releases may have added LH441 beside LH 441.
    is_other_release = run.session.journal.release_rules.is_other_release
    listed = name if is_other_release else listed_name(name, situation)
    for strips, state in ((situation.active, "on the ladder"), (situation.coming, "expected")):
        if strips_named(listed, strips):
            raise InputError(f"{quote(listed)} is {state} already. RETIME it, or use another name.")

    route = ""
    if len(words) > 2 and words[-2].upper() == "VIA":
        route = words[-1]
        words = words[:-2]
    is_departure = words[0].upper() in ("DEP", "DEPARTURE")
    # What remains is ETA [PASSENGERS [DEADLINE]].
    numbers = words[1:] if is_departure else words
    if not 1 <= len(numbers) <= 3:
        raise InputError(f"Write ADD {ORDERS['ADD'].usage}.")
    category = _category(run, category_or_type)
    own_deadline = run.parse_time(numbers[2]) if len(numbers) > 2 else None
    eta = _eta(run, numbers[0], own_deadline)
    passengers = _mean_passengers(run, category)
    if len(numbers) > 1:
        passengers = whole_number(numbers[1], "Passengers")
    operation = "departure" if is_departure else "arrival"
    typed = Flight(name, category, passengers=passengers, operation=operation, route=route)

    # Check the flight and fill in its defaults by treating it as a list of one flight. Its times
    # are set afterwards, because they may be negative, which a list does not allow.
    matrix = matrix_for([typed], situation.matrix, run.session.notify)
    list_of_one = run.listed._replace(flights=[typed], matrix=matrix)
    silent_caller = run.case.caller._replace(notify=lambda _: None)
    flight = replace(run.case, listed=list_of_one, caller=silent_caller).traffic.queue[0]
    latest = deadline(eta, own_deadline, run.case.settings.max_delay)
    flight = flight._replace(eta=eta, earliest=eta, latest=latest)

    strip = Strip(situation.strips_made, name, flight, eta, own_deadline=own_deadline)
    after = overrides.add(replace(situation, matrix=matrix), strip, run.planner)
    outcome = f"is added, with {counted(flight.passengers, 'passenger')}"
    _take_flight_step(run, "ADD", strip, after, outcome)


def _category(run: Run, text: str) -> int:
    """Return the category for a category's name or number, or for an aircraft type."""
    matrix = run.situation.matrix
    try:
        return CategoryLookup(matrix).find(text) or matrix.category(text)
    except InputError:
        has_aircraft_types = CategoryLookup(matrix).find("A320")
        if has_aircraft_types:
            run.session.warn("An aircraft type, such as A320, may stand for the category.")
        raise


def _mean_passengers(run: Run, category: int) -> int | None:
    """Return the mean passengers of the category's known flights, or None if there are none."""
    known = (*run.situation.landed, *run.situation.active)
    counts = [strip.flight.passengers for strip in known if strip.flight.category == category]
    return sum(counts) // len(counts) if counts else None


def _eta(run: Run, text: str, latest: int | None) -> int:
    """Parse an eta, which must lie between now and the flight's deadline."""
    eta = run.parse_time(text)
    now = run.situation.now
    if eta < now:
        raise InputError(
            f"It is {run.format_time(now)} already. Give a later eta, or +SECONDS from now."
        )
    if latest is not None and eta > latest:
        raise InputError(
            f"That eta is after the flight's deadline, {run.format_time(latest)}. "
            "Give an earlier eta."
        )
    return eta


@order("REMOVE FLIGHT", "remove a flight", "The flights behind it in the queue move up.")
def remove(run: Run, name: str) -> None:
    strip = run.find_strip(name, or_coming=True)
    after = overrides.remove(run.situation, strip, run.planner)
    _take_flight_step(run, "REMOVE", strip, after, "is removed")


@order(
    "RETIME FLIGHT ETA",
    "give a flight a new eta",
    "The flight's delay counts from the new eta. It loses its landing, even a frozen one, and "
    "takes the place in the queue that the eta gives it. It keeps its slot, if it has one.",
)
def retime(run: Run, name: str, time: str) -> None:
    strip = run.find_strip(name, or_coming=True)
    eta = _eta(run, time, strip.own_deadline)
    if strip.own_slot is None:
        # The flight may land as far ahead of its new eta as it could ahead of the old.
        earliest = eta - max(strip.flight.eta - strip.flight.earliest, 0)
    else:
        earliest = max(eta, strip.own_slot)
    latest = deadline(eta, strip.own_deadline, run.case.settings.max_delay)
    flight = strip.flight._replace(eta=eta, earliest=earliest, latest=latest)
    retimed = strip._replace(flight=flight, queue_time=flight.queue_time)
    after = overrides.requeue(run.situation, strip, retimed, run.planner)
    _take_flight_step(run, "RETIME", strip, after, f"has the new eta {run.format_time(eta)}")


@order(
    "GO-AROUND FLIGHT [SECONDS]",
    "cancel a landing and queue again",
    f"The flight can land SECONDS ({overrides.GO_AROUND_SECONDS}) after its cancelled landing. "
    "It takes a new place in the queue, but its delay still counts from its eta.",
)
def go_around(run: Run, name: str, wait: str | None = None) -> None:
    strip = run.find_strip(name)
    seconds = overrides.GO_AROUND_SECONDS if wait is None else seconds_of(wait)
    after = overrides.go_around(run.situation, strip, seconds, run.planner)
    _take_flight_step(
        run, "GO-AROUND", strip, after, f"goes around for {seconds} s and queues again"
    )


@order(
    "FIX FLIGHT [TIME] [ON RUNWAY]",
    "fix a flight's time, runway or both",
    "With neither, the flight keeps its present landing. FIX is refused if it clashes with a "
    "frozen or fixed flight, or would break MPS or a deadline.",
)
def fix(run: Run, name: str, *words: str) -> None:
    strip = run.find_strip(name)
    time, runway = syntax.parse_time_and_runway(run, words)
    if time is None and runway is None:
        if not strip.runway_time:
            raise InputError(f"{strip.callsign} is holding, so it has no landing. OPEN a runway.")
        runway, time = strip.runway_time
    after = overrides.fix(run.situation, strip, time, runway, run.planner, run.format_time)
    _take_flight_step(
        run, "FIX", strip, after, "is fixed" if time is not None else "has a fixed runway"
    )


@order(
    "EMERGENCY FLIGHT",
    "land a flight as soon as is safe",
    "The flight takes the first gap among the frozen and fixed flights, but not before its "
    "earliest time, and moves up if a later order makes room. All other flights make way, even if "
    "MPS or a deadline must be relaxed. To clear a frozen flight from its path, order a GO-AROUND.",
)
def emergency(run: Run, name: str) -> None:
    strip = run.find_strip(name)
    after = overrides.declare_emergency(run.situation, strip, run.planner)
    _take_flight_step(run, "EMERGENCY", strip, after, "is an emergency")


@order(
    "RELEASE FLIGHT",
    "end a FIX or an EMERGENCY",
    "Unless the flight is frozen, the computer plans it again.",
)
def release(run: Run, name: str) -> None:
    strip = run.find_strip(name)
    after = overrides.release(run.situation, strip, run.planner)
    _take_flight_step(run, "RELEASE", strip, after, "is released")


@order(
    "CLOSE [RUNWAY] [UNTIL | FROM..UNTIL]",
    "close a runway, or ALL",
    "Without UNTIL it stays closed until you OPEN it. CLOSE 2 means runway 2, and CLOSE 2 +600 "
    "closes it for ten minutes. Flights in the way lose their landings, even if frozen or fixed, "
    "and those that are left with no runway hold.",
)
def close(run: Run, *words: str) -> None:
    situation = run.situation
    closure = syntax.parse_closure(run, words)
    after = overrides.close(situation, closure, run.planner)
    when = (
        "until you OPEN it" if closure.end == FOREVER else f"until {run.format_time(closure.end)}"
    )
    if closure.first > situation.now:
        when = f"from {run.format_time(closure.first)} {when}"
    is_on_ladder = Ladder(situation, after, run.listed.label).shows(closure)
    outcome = "" if is_on_ladder else f"is closed {when}"
    _take_runway_step(run, "CLOSE", closure.runway, after, outcome)


@order(
    "OPEN [RUNWAY]",
    "end a runway's closure",
    "If no closure is in force, OPEN cancels the future ones. Without a runway it opens all.",
)
def reopen(run: Run, name: str = "ALL") -> None:
    runway = syntax.parse_runway(run, name)
    after = overrides.reopen(run.situation, runway, run.planner)
    _take_runway_step(run, "OPEN", runway, after, "is open")


def _take_runway_step(
    run: Run, name: str, runway: int | None, after: Situation, outcome: str
) -> None:
    """Finish the order `name` about one runway or all. Any `outcome` completes a sentence."""
    runway_name = after.airport.name(runway) if runway else "ALL"
    subject = f"Runway {runway_name}" if runway else "The airport"
    run.take_step(f"{name} {runway_name}", after, f"{subject} {outcome}" if outcome else "")


@order("UNDO", "take back the last order or advance", "BACK does too. Both may be repeated.")
def undo(run: Run) -> None:
    if not run.history:
        raise InputError("There is nothing to undo. END returns to READY.")
    undone = run.situation
    step = run.history.pop()
    run.situation = step.before
    # After undoing an advance the ladder shows no changes, or the flights that are back in the
    # air would be marked as new.
    compared_with = undone if undone.now == run.situation.now else run.situation
    run.effect = f"Undone: {step.order}."
    run.show(compared_with, Text(run.effect))


@order("SHOW", "list the whole ladder")
def show(run: Run) -> None:
    run.session.page_output()
    run.show(run.history[-1].before if run.history else run.situation, whole=True)


@order(
    "DEBRIEF",
    "see how well you have done",
    "It compares your run so far with the planner left alone, with first come, first served "
    "(FCFS) and with hindsight, and lists what each order cost the flights then in the air. All "
    "face your closures and other events, but not your FIX and EMERGENCY orders. --time-limit "
    "applies to the search in hindsight.",
)
def debrief(run: Run) -> None:
    situation = run.situation
    steps = run.history
    if not (situation.landed or situation.planned):
        raise InputError("No flight has landed or is planned yet. ADD a flight, or OPEN a runway.")

    def search(traffic: Traffic, start: tuple[Assignment, ...]) -> SearchResult:
        limit = TimeLimit(run.case.settings.time_limit, interruptible=True)
        return recorded_search(run.session.journal, traffic, limit, start)

    situations = [*(step.before for step in steps), situation]
    comparison = debrief_of(situations, run.planner, search)
    run.session.page_output()
    piped = DebriefView(comparison, steps, situation, run.listed.label)
    shown = DebriefView(comparison, steps, situation, screen_label(run.listed))
    piped_blocks, shown_blocks = (
        [block for block in view.blocks() if block not in run.explained] for view in (piped, shown)
    )
    run.session.show(*piped_or_shown(piped_blocks, shown_blocks))
    run.explained += [block for block in piped_blocks if block in EXPLANATIONS]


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
