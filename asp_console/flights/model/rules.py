"""The constraints on a schedule, each declared once as a `Rule` in the table `RULES`.

A declaration says when the rule applies, how to check it, how to describe a violation, and how the
user can relax it. The checker, FCFS and the explanation of an infeasible list all read this table.
The file has three parts: the types, the checks, and the table itself.

The checks read the flights, the matrix and the airport as the user stated them. The scheduler
encodes each rule separately, so that a mistake in its encoding is caught here.

MPS is the maximum position shift: the most places by which a flight may move from the queue order.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar

from ...common.units import HOUR
from .airport import Airport, Span
from .flight import ANY_RUNWAY, Movement
from .traffic import Assignment, Traffic

# The landing that breaks a rule, the place of the other flight involved (if any), and the size of
# the violation.
Violation = tuple[Assignment, int | None, int]
Check = Callable[[Traffic, Sequence[Assignment]], Iterable[Violation]]
Group = TypeVar("Group", bound=Hashable)
# Stands for the place of a zeroth landing (an aircraft that landed at time 0), which has none.
ZEROTH = -1


class Spacing(NamedTuple):
    """A minimum time between any two flights of the same group, such as those on one route.

    Attributes:
        group: Returns a flight's group. A flight whose group is empty or False is exempt.
        applies: Returns whether the rule applies between flights on two given runways.
        seconds: Converts the option's value, such as a rate per hour, to the minimum time.
    """

    group: Callable[[Movement], Hashable]
    applies: Callable[[int, int], bool]
    seconds: Callable[[int], int] = int


class Rule(NamedTuple):
    """One constraint on a schedule.

    A rule that can delay a flight must have a `spacing` or `closes`. FCFS and the other greedy
    procedures learn about the rule only from those two fields.

    Attributes:
        name: The rule's name in output, and the name of its option if it has one.
        broken: The check. It yields the violations of a schedule, in landing order.
        words: A template that describes a violation, with {flight}, {other} and {runway}.
        unit: The unit in which a violation is measured: "s", "place", or "" for none.
        in_force: Returns whether the rule applies to a problem.
        relaxed: Returns the problem without this rule, or None if that is not a relaxation.
        obstacle: Returns the phrase that names the rule as a cause of infeasibility.
        remedy: The phrase that tells the user how to relax the rule. Only a rule with a remedy is
            ever named as a cause of infeasibility.
        easier: For a rule set by one number, the direction in which that number relaxes it.
        no_effect_note: Returns a note if the rule is set but cannot affect the flights, else "".
        spacing: The minimum time that the rule puts between flights, if any.
        closes: Returns the intervals in which the rule closes a given runway to a given flight.
        worst: For a rule that a flight can break against many others, a check that yields only
            each flight's largest violation.
    """

    name: str
    broken: Check
    words: str
    unit: str = "s"
    in_force: Callable[[Traffic], bool] = lambda _: True
    relaxed: Callable[[Traffic], Traffic | None] = lambda _: None
    obstacle: Callable[[Traffic], str] = lambda _: ""
    remedy: str = ""
    easier: Literal["higher", "smaller"] | None = None
    no_effect_note: Callable[[Traffic], str] = lambda _: ""
    spacing: Spacing | None = None
    closes: Callable[[Traffic, Movement, int], Iterable[Span]] | None = None
    worst: Check | None = None


def _too_early(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Violation]:
    """Yield the landings before their flight's earliest time."""
    for assignment in assignments:
        seconds_early = traffic.queue[assignment.place].earliest - assignment.time
        if seconds_early > 0:
            yield assignment, None, seconds_early


def _is_held_to_max_delay(traffic: Traffic, flight: Movement) -> bool:
    """Return whether a flight's deadline is the one that --max-delay sets."""
    return traffic.max_delay is not None and flight.latest == flight.eta + traffic.max_delay


def _too_late(
    traffic: Traffic, assignments: Sequence[Assignment], *, for_max_delay: bool
) -> Iterator[Violation]:
    """Yield the late landings: those limited by --max-delay, or else those with their own deadline.

    `flight.latest` should already include the maximum delay. The maximum delay is tested again
    here, so that the check does not depend on the code that prepared the problem.
    """
    for assignment in assignments:
        flight = traffic.queue[assignment.place]
        seconds_late = 0 if flight.latest is None else assignment.time - flight.latest
        if traffic.max_delay is not None:
            seconds_late = max(seconds_late, assignment.time - flight.eta - traffic.max_delay)
        if seconds_late > 0 and _is_held_to_max_delay(traffic, flight) == for_max_delay:
            yield assignment, None, seconds_late


def _overtaken(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Violation]:
    """Yield the flights that land after a flight of the same kind that queued behind them.

    The kinds repeat `Traffic.queue_key` on purpose, since the scheduler relies on that method.
    """
    airport = traffic.airport
    every_runway = frozenset(airport.runways)
    highest_place_landed: dict[Hashable, int] = {}
    for assignment in assignments:
        flight = traffic.queue[assignment.place]
        route = flight.route if airport.setting("route-spacing") else ""
        kind: Hashable = (flight.row, flight.operation, flight.runways or every_runway, route)
        if traffic.conventions.queue_by_row:
            kind = flight.row
        if assignment.place < highest_place_landed.get(kind, 0):
            yield assignment, highest_place_landed[kind], 0
        else:
            highest_place_landed[kind] = assignment.place


def _shifted(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Violation]:
    """Yield the flights that land outside their allowed range of positions."""
    mps = traffic.mps or 0
    for position, assignment in enumerate(assignments):
        place = assignment.place
        if traffic.positions:
            first, last = traffic.positions[place]
        else:
            first, last = place - mps, place + mps
        if not first <= position <= last:
            yield assignment, None, max(first - position, position - last)


def _with_zeroth(
    traffic: Traffic, assignments: Sequence[Assignment]
) -> Iterator[tuple[Assignment, Movement]]:
    """Yield each landing with its flight, starting with the zeroth landings."""
    for runway, flight in traffic.zeroth_landings().items():
        yield Assignment(ZEROTH, runway, 0), flight
    for assignment in assignments:
        yield assignment, traffic.queue[assignment.place]


def _too_close(
    landings: Iterable[tuple[Assignment, Group]],
    minimum_gaps: Callable[[Group], dict[Group, int]],
    worst_only: bool,
) -> Iterator[Violation]:
    """Yield every pair of landings that are closer together than their groups allow.

    `landings` pairs each landing with its group, in order of time. `minimum_gaps(group)` maps each
    leader's group to the seconds that a follower from `group` must keep behind it. With
    `worst_only`, each follower is paired only with the leader of its largest shortfall.
    """
    landed: dict[Group, list[Assignment]] = defaultdict(list)
    # For each follower's group: the growing lists in `landed` that it must keep behind, with gaps.
    leaders_of: dict[Group, list[tuple[list[Assignment], int]]] = {}
    for assignment, group in landings:
        if group not in leaders_of:
            leaders_of[group] = [
                (landed[leader_group], gap) for leader_group, gap in minimum_gaps(group).items()
            ]
        if assignment.place != ZEROTH:
            violations: list[Violation] = []
            for leaders, gap in leaders_of[group]:
                # The leaders are in order of time, so the shortfall shrinks from the last one back.
                for leader in reversed(leaders):
                    shortfall = leader.time + gap - assignment.time
                    if shortfall <= 0:
                        break
                    violations.append((assignment, leader.place, shortfall))
                    if worst_only:
                        break
            if worst_only and violations:
                violations = [max(violations, key=lambda violation: violation[2])]
            yield from violations
        landed[group].append(assignment)


def _unseparated(
    traffic: Traffic, assignments: Sequence[Assignment], *, worst_only: bool = False
) -> Iterator[Violation]:
    """Yield the violations of the separation matrix."""
    if traffic.neighbours_only:
        return _unseparated_neighbours(traffic, assignments)
    rows = {flight.row for flight in traffic.queue} | (set(traffic.airport.starts) - {0})

    def minimum_gaps(group: tuple[int, int]) -> dict[tuple[int, int], int]:
        runway, follower = group
        return {(runway, leader): traffic.matrix.gap(leader, follower) for leader in rows}

    landings = (
        (assignment, (assignment.runway, flight.row))
        for assignment, flight in _with_zeroth(traffic, assignments)
    )
    return _too_close(landings, minimum_gaps, worst_only)


def _unseparated_neighbours(
    traffic: Traffic, assignments: Sequence[Assignment]
) -> Iterator[Violation]:
    """Yield the violations of the matrix between consecutive landings on each runway."""
    last: dict[int, tuple[Assignment, int]] = {}
    for assignment, flight in _with_zeroth(traffic, assignments):
        if assignment.runway in last:
            leader, leader_row = last[assignment.runway]
            allowed_from = leader.time + traffic.matrix.gap(leader_row, flight.row)
            if assignment.time < allowed_from:
                yield assignment, leader.place, allowed_from - assignment.time
        last[assignment.runway] = assignment, flight.row


def _unspaced(
    name: str,
    spacing: Spacing,
    traffic: Traffic,
    assignments: Sequence[Assignment],
    *,
    worst_only: bool = False,
) -> Iterator[Violation]:
    """Yield the violations of the spacing rule with this name."""
    gap = spacing.seconds(traffic.airport.setting(name))
    runways = traffic.airport.runways

    def minimum_gaps(follower: tuple[Hashable, int]) -> dict[tuple[Hashable, int], int]:
        group, runway = follower
        return {(group, other): gap for other in runways if spacing.applies(other, runway)}

    members = (
        (assignment, (group, assignment.runway))
        for assignment, flight in _with_zeroth(traffic, assignments)
        if (group := spacing.group(traffic.with_rate_operation(flight)))
    )
    return _too_close(members, minimum_gaps, worst_only)


def _on_wrong_runway(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Violation]:
    """Yield the landings on a runway that their flight may not use."""
    for assignment in assignments:
        allowed = traffic.queue[assignment.place].runways
        if allowed and assignment.runway not in allowed:
            yield assignment, None, 0


def _while_closed(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Violation]:
    """Yield the landings on a closed runway."""
    for assignment in assignments:
        for runway, first, end in traffic.airport.closures:
            if first <= assignment.time < end and runway in (None, assignment.runway):
                yield assignment, None, 0
                break


def _relaxed(traffic: Traffic, **changes: Any) -> Traffic | None:
    """Return the problem with these fields changed, or None if that would add a constraint.

    Dropping a rule can merge two kinds of flight, such as those on two routes. Under queue order
    they could then no longer pass each other, so the new problem would not be a relaxation.
    """
    changed = replace(traffic, **changes)
    kinds_before = {traffic.queue_key(flight) for flight in traffic.queue}
    kinds_after = {changed.queue_key(flight) for flight in changed.queue}
    if traffic.category_order == "queue" and len(kinds_after) < len(kinds_before):
        return None
    return changed


def _without_runway_limits(traffic: Traffic) -> Traffic | None:
    """Return the problem in which every flight may use any runway, if that is a relaxation."""
    queue = tuple(flight._replace(runways=ANY_RUNWAY) for flight in traffic.queue)
    return _relaxed(traffic, queue=queue)


def _neighbours_note(traffic: Traffic) -> str:
    """Return a note if the matrix obeys the triangle inequality, so --neighbours is redundant."""
    if not traffic.neighbours_only or traffic.matrix.triangle_violations():
        return ""
    return (
        "--neighbours has no effect with this matrix: a flight that is separated from the flight "
        "just before it is also separated from all earlier flights."
    )


def _rate_note(traffic: Traffic) -> str:
    """Return a note if there is no arrival for --rate to limit."""
    if any(traffic.with_rate_operation(flight).operation == "arrival" for flight in traffic.queue):
        return ""
    is_given = traffic.airport.setting("departure-rate")
    advice = "" if is_given else " For take-offs, give --departure-rate."
    return f"--rate counts landings, so it has no effect on a list of departures.{advice}"


def _departure_rate_note(traffic: Traffic) -> str:
    """Return a note if there is no departure for --departure-rate to limit."""
    if any(flight.operation == "departure" for flight in traffic.queue):
        return ""
    advice = "" if traffic.airport.setting("rate") else " For landings, give --rate."
    return f"--departure-rate counts take-offs, so it has no effect on a list of arrivals.{advice}"


def _route_spacing_note(traffic: Traffic) -> str:
    """Return a note if no two flights share a route."""
    flights_per_route = Counter(flight.route for flight in traffic.queue if flight.route)
    if not flights_per_route:
        return (
            "--route-spacing has no effect, since no flight has a route. Add a column route, or "
            "name one with --columns route=HEADING."
        )
    if max(flights_per_route.values()) == 1:
        return "--route-spacing has no effect, since no two flights share a route."
    return ""


def _stagger_note(traffic: Traffic) -> str:
    """Return a note if there is only one runway."""
    if len(traffic.airport.runways) > 1:
        return ""
    return "--stagger has no effect with one runway. Add --runways."


def _interval(rate: int) -> int:
    """Convert a rate per hour to the minimum number of seconds between flights."""
    return math.ceil(HOUR / rate)


def spacing_rule(
    name: str,
    spacing: Spacing,
    easier: Literal["higher", "smaller"],
    no_effect_note: Callable[[Traffic], str] = lambda _: "",
) -> Rule:
    """Declare a rule that keeps flights apart in time, and whose value is the option `name`."""
    return Rule(
        name,
        partial(_unspaced, name, spacing),
        f"{{flight}} follows {{other}} sooner than the {name.replace('-', ' ')} allows",
        in_force=lambda traffic: bool(traffic.airport.setting(name)),
        relaxed=lambda traffic: _relaxed(traffic, airport=traffic.airport.without(name)),
        obstacle=lambda traffic: f"--{name} {traffic.airport.setting(name)}",
        remedy=f"a {easier} --{name}",
        easier=easier,
        no_effect_note=no_effect_note,
        spacing=spacing,
        worst=partial(_unspaced, name, spacing, worst_only=True),
    )


def _on_same_runway(runway: int, other: int) -> bool:
    return runway == other


def _on_different_runways(runway: int, other: int) -> bool:
    return runway != other


def _on_any_runways(runway: int, other: int) -> bool:
    return True


# The explanation of an infeasible list relaxes the rules, and names them, in this order.
_DECLARED = (
    Rule("earliest", _too_early, "{flight} lands before its earliest time"),
    Rule("deadline", partial(_too_late, for_max_delay=False), "{flight} lands after its deadline"),
    Rule(
        "max-delay",
        partial(_too_late, for_max_delay=True),
        "{flight} waits longer than --max-delay allows",
        in_force=lambda traffic: (
            traffic.max_delay is not None
            and any(_is_held_to_max_delay(traffic, flight) for flight in traffic.queue)
        ),
        obstacle=lambda traffic: f"--max-delay {traffic.max_delay}",
        remedy="a larger --max-delay",
    ),
    Rule(
        "queue order",
        _overtaken,
        "{other} overtakes {flight}",
        unit="",
        in_force=lambda traffic: traffic.category_order == "queue",
        relaxed=lambda traffic: replace(traffic, category_order="free"),
        remedy="--overtake",
    ),
    Rule(
        "mps",
        _shifted,
        "{flight} moves further than MPS allows",
        unit="place",
        in_force=lambda traffic: traffic.mps is not None or traffic.positions is not None,
        relaxed=lambda traffic: replace(traffic, mps=None, positions=None),
        obstacle=lambda traffic: f"--mps {traffic.mps}",
        remedy="a larger --mps",
    ),
    Rule(
        "separation",
        _unseparated,
        "{flight} is too close behind {other}",
        no_effect_note=_neighbours_note,
        worst=partial(_unseparated, worst_only=True),
    ),
    spacing_rule(
        "rate",
        Spacing(lambda flight: flight.operation == "arrival", _on_same_runway, _interval),
        "higher",
        _rate_note,
    ),
    spacing_rule(
        "departure-rate",
        Spacing(lambda flight: flight.operation == "departure", _on_same_runway, _interval),
        "higher",
        _departure_rate_note,
    ),
    spacing_rule(
        "route-spacing",
        Spacing(lambda flight: flight.route, _on_any_runways),
        "smaller",
        _route_spacing_note,
    ),
    spacing_rule(
        "stagger", Spacing(lambda _: True, _on_different_runways), "smaller", _stagger_note
    ),
    Rule(
        "runway",
        _on_wrong_runway,
        "{flight} may not use runway {runway}",
        unit="",
        in_force=lambda traffic: any(flight.runways for flight in traffic.queue),
        relaxed=_without_runway_limits,
        obstacle=lambda _: "the runways that each flight may use",
        remedy="a wider choice of runways",
    ),
    Rule(
        "closure",
        _while_closed,
        "{flight} uses runway {runway} while it is closed",
        unit="",
        in_force=lambda traffic: bool(traffic.airport.closures),
        relaxed=lambda traffic: replace(traffic, airport=replace(traffic.airport, closures=())),
        obstacle=lambda traffic: (
            "the closures (--closed)"
            if len(traffic.airport.closures) > 1
            else "the closure (--closed)"
        ),
        remedy="a shorter closure",
        closes=lambda traffic, _, runway: traffic.airport.closed_spans(runway),
    ),
)
RULES = {rule.name: rule for rule in _DECLARED}


def spacings_of(airport: Airport) -> list[tuple[Spacing, int]]:
    """Return each spacing rule that is set at the airport, with its minimum time in seconds."""
    return [
        (rule.spacing, rule.spacing.seconds(setting))
        for rule in RULES.values()
        if rule.spacing and (setting := airport.setting(rule.name))
    ]


def obstacles_of(traffic: Traffic) -> tuple[str, ...]:
    """Return the names of the rules in force that the user can relax."""
    return tuple(name for name, rule in RULES.items() if rule.remedy and rule.in_force(traffic))


def no_effect_notes(traffic: Traffic) -> list[str]:
    """Return a note for each option that is set but cannot affect these flights."""
    notes = [rule.no_effect_note(traffic) for rule in RULES.values() if rule.in_force(traffic)]
    return [note for note in notes if note]
