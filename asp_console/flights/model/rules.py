"""Each rule of a schedule, declared once: when it holds, its check, its words, and how to lift it.

The checks read the flights, the matrix and the airport as they were stated. The search states each
rule again, so that a fault in its reading of one is not repeated here.
"""

import math
import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar

from ...common.units import HOUR
from .airport import Airport, Span
from .flight import ANY_RUNWAY, Movement
from .traffic import Assignment, Traffic

# A landing that breaks a rule, the place of the other flight if there is one, and by how much.
Fault = tuple[Assignment, int | None, int]
Check = Callable[[Traffic, Sequence[Assignment]], Iterable[Fault]]
Group = TypeVar("Group", bound=Hashable)
# The place of a zeroth landing, which is not in the queue.
ZEROTH = -1


class Spacing(NamedTuple):
    """Two flights of one `group` keep apart, if the rule `parts` their two runways.

    A flight whose group is empty or False is free. `seconds` makes the setting a least time.
    """

    group: Callable[[Movement], Hashable]
    parts: Callable[[int, int], bool]
    seconds: Callable[[int], int] = int


class Rule(NamedTuple):
    """`broken` yields the faults of some landings, in their order. `words` tell of one.

    A rule with a `remedy` can be named as what stands between flights and their deadlines, in the
    words of `obstacle`. `lifted` is then the traffic without it, or None if dropping it would not
    simply allow more. `idle` is a note if it is in force and can have no effect. A rule that
    is set by one number says whether a higher or a smaller one is `easier`.

    A rule holds a flight back behind others by its `spacing`, or in the spans of time in which it
    `closes` a runway to it. Whatever times landings without a search follows these two.
    """

    name: str
    broken: Check
    words: str
    unit: str = "s"
    in_force: Callable[[Traffic], bool] = lambda _: True
    lifted: Callable[[Traffic], Traffic | None] = lambda _: None
    obstacle: Callable[[Traffic], str] = lambda _: ""
    remedy: str = ""
    easier: Literal["higher", "smaller"] | None = None
    idle: Callable[[Traffic], str] = lambda _: ""
    spacing: Spacing | None = None
    closes: Callable[[Traffic, Movement, int], Iterable[Span]] | None = None


def _too_early(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Fault]:
    for assignment in assignments:
        if (by := traffic.queue[assignment.place].earliest - assignment.time) > 0:
            yield assignment, None, by


def _is_held_to_max_delay(traffic: Traffic, flight: Movement) -> bool:
    return traffic.max_delay is not None and flight.latest == flight.eta + traffic.max_delay


def _too_late(
    traffic: Traffic, assignments: Sequence[Assignment], *, for_max_delay: bool
) -> Iterator[Fault]:
    """The deadline that the search reads has the maximum delay in it, but that is not relied on."""
    for assignment in assignments:
        flight = traffic.queue[assignment.place]
        by = 0 if flight.latest is None else assignment.time - flight.latest
        if traffic.max_delay is not None:
            by = max(by, assignment.time - flight.eta - traffic.max_delay)
        if by > 0 and _is_held_to_max_delay(traffic, flight) == for_max_delay:
            yield assignment, None, by


def _overtaken(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Fault]:
    airport = traffic.airport
    every_runway = frozenset(airport.runways)
    hindmost: dict[Hashable, int] = {}
    for assignment in assignments:
        flight = traffic.queue[assignment.place]
        route = flight.route if airport.setting("route-spacing") else ""
        alike: Hashable = flight.row, flight.operation, flight.runways or every_runway, route
        if traffic.conventions.queue_by_row:
            alike = flight.row
        if assignment.place < hindmost.get(alike, 0):
            yield assignment, hindmost[alike], 0
        else:
            hindmost[alike] = assignment.place


def _shifted(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Fault]:
    mps = traffic.mps or 0
    for position, assignment in enumerate(assignments):
        place = assignment.place
        first, last = traffic.positions[place] if traffic.positions else (place - mps, place + mps)
        if not first <= position <= last:
            yield assignment, None, max(first - position, position - last)


def _with_zeroth(
    traffic: Traffic, assignments: Sequence[Assignment]
) -> Iterator[tuple[Assignment, Movement]]:
    """Each landing with its flight, after those that were made at time 0."""
    for runway, flight in traffic.zeroth_landings().items():
        yield Assignment(ZEROTH, runway, 0), flight
    for assignment in assignments:
        yield assignment, traffic.queue[assignment.place]


def _too_close(
    landings: Iterable[tuple[Assignment, Group]], least_behind: Callable[[Group], dict[Group, int]]
) -> Iterator[Fault]:
    """`least_behind(group)` has the seconds that a member keeps behind those of each group."""
    landed: dict[Group, list[Assignment]] = defaultdict(list)
    watched: dict[Group, list[tuple[list[Assignment], int]]] = {}
    for assignment, group in landings:
        if group not in watched:
            watched[group] = [(landed[each], least) for each, least in least_behind(group).items()]
        time = assignment.time
        for leaders, least in watched[group] if assignment.place != ZEROTH else ():
            # Times never fall, so the walk back ends at the first leader that is far enough.
            at = len(leaders) - 1
            while at >= 0 and time - leaders[at].time < least:
                yield assignment, leaders[at].place, leaders[at].time + least - time
                at -= 1
        landed[group].append(assignment)


def _unseparated(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Fault]:
    if traffic.neighbours_only:
        return _unseparated_neighbours(traffic, assignments)
    rows = {flight.row for flight in traffic.queue} | set(traffic.airport.starts) - {0}

    def least_behind(group: tuple[int, int]) -> dict[tuple[int, int], int]:
        runway, follower = group
        return {(runway, leader): traffic.matrix.gap(leader, follower) for leader in rows}

    landings = (
        (assignment, (assignment.runway, each.row))
        for assignment, each in _with_zeroth(traffic, assignments)
    )
    return _too_close(landings, least_behind)


def _unseparated_neighbours(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Fault]:
    last: dict[int, tuple[Assignment, int]] = {}
    for assignment, flight in _with_zeroth(traffic, assignments):
        if assignment.runway in last:
            leader, leader_row = last[assignment.runway]
            if (
                by := leader.time + traffic.matrix.gap(leader_row, flight.row) - assignment.time
            ) > 0:
                yield assignment, leader.place, by
        last[assignment.runway] = assignment, flight.row


def _unspaced(
    name: str, spacing: Spacing, traffic: Traffic, assignments: Sequence[Assignment]
) -> Iterator[Fault]:
    least, runways = spacing.seconds(traffic.airport.setting(name)), traffic.airport.runways

    def least_behind(own: tuple[Hashable, int]) -> dict[tuple[Hashable, int], int]:
        group, runway = own
        return {(group, other): least for other in runways if spacing.parts(other, runway)}

    members = (
        (assignment, (group, assignment.runway))
        for assignment, flight in _with_zeroth(traffic, assignments)
        if (group := spacing.group(traffic.as_counted(flight)))
    )
    return _too_close(members, least_behind)


def _on_wrong_runway(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Fault]:
    for assignment in assignments:
        allowed = traffic.queue[assignment.place].runways
        if allowed and assignment.runway not in allowed:
            yield assignment, None, 0


def _while_closed(traffic: Traffic, assignments: Sequence[Assignment]) -> Iterator[Fault]:
    for assignment in assignments:
        for runway, first, end in traffic.airport.closures:
            if first <= assignment.time < end and runway in (None, assignment.runway):
                yield assignment, None, 0
                break


def _lifted(traffic: Traffic, **changes: Any) -> Traffic | None:
    """None if flights that no rule tells apart any more would then have to keep queue order."""
    lifted = replace(traffic, **changes)
    before, after = (len({*map(each.queue_key, each.queue)}) for each in (traffic, lifted))
    return None if traffic.category_order == "queue" and after < before else lifted


def _idle_neighbours(traffic: Traffic) -> str:
    if not traffic.neighbours_only or traffic.matrix.triangle_violations():
        return ""
    return (
        "--neighbours does nothing with this matrix: a flight that is far enough behind the one "
        "before it is far enough behind all."
    )


def _idle_rate(traffic: Traffic) -> str:
    if any(traffic.as_counted(flight).operation == "arrival" for flight in traffic.queue):
        return ""
    is_given = traffic.airport.setting("departure-rate")
    advice = "" if is_given else " For take-offs, give --departure-rate."
    return f"--rate counts landings, so it does nothing on a list of departures.{advice}"


def _idle_departure_rate(traffic: Traffic) -> str:
    if any(flight.operation == "departure" for flight in traffic.queue):
        return ""
    advice = "" if traffic.airport.setting("rate") else " For landings, give --rate."
    return f"--departure-rate counts take-offs, so it does nothing on a list of arrivals.{advice}"


def _idle_route_spacing(traffic: Traffic) -> str:
    users = Counter(flight.route for flight in traffic.queue if flight.route)
    if not users:
        return (
            "--route-spacing does nothing, since no flight has a route. Add a column route, or "
            "name one with --columns route=HEADING."
        )
    is_shared = max(users.values()) > 1
    return "" if is_shared else "--route-spacing spaces no flights, since no two share a route."


def _idle_stagger(traffic: Traffic) -> str:
    if len(traffic.airport.runways) > 1:
        return ""
    return "--stagger parts different runways, so it does nothing on one. Add --runways."


def _interval(rate: int) -> int:
    return math.ceil(HOUR / rate)


def spacing_rule(
    name: str,
    spacing: Spacing,
    easier: Literal["higher", "smaller"],
    idle: Callable[[Traffic], str] = lambda _: "",
) -> Rule:
    """Set by the option `name`."""
    return Rule(
        name,
        partial(_unspaced, name, spacing),
        f"{{flight}} follows {{other}} sooner than the {name.replace('-', ' ')} allows",
        in_force=lambda t: bool(t.airport.setting(name)),
        lifted=lambda t: _lifted(t, airport=t.airport.without(name)),
        obstacle=lambda t: f"--{name} {t.airport.setting(name)}",
        remedy=f"a {easier} --{name}",
        easier=easier,
        idle=idle,
        spacing=spacing,
    )


_SAME_RUNWAY, _OTHER_RUNWAYS, _ANY_RUNWAYS = operator.eq, operator.ne, lambda one, other: True
# In the order in which they are lifted and named.
_DECLARED = (
    Rule("earliest", _too_early, "{flight} lands before its earliest time"),
    Rule("deadline", partial(_too_late, for_max_delay=False), "{flight} lands after its deadline"),
    Rule(
        "max-delay",
        partial(_too_late, for_max_delay=True),
        "{flight} waits longer than --max-delay allows",
        in_force=lambda t: (
            t.max_delay is not None and any(_is_held_to_max_delay(t, flight) for flight in t.queue)
        ),
        obstacle=lambda t: f"--max-delay {t.max_delay}",
        remedy="a larger --max-delay",
    ),
    Rule(
        "queue order",
        _overtaken,
        "{other} overtakes {flight}",
        unit="",
        in_force=lambda t: t.category_order == "queue",
        lifted=lambda t: replace(t, category_order="free"),
        remedy="--overtake",
    ),
    Rule(
        "mps",
        _shifted,
        "{flight} moves further than MPS allows",
        unit="place",
        in_force=lambda t: t.mps is not None or t.positions is not None,
        lifted=lambda t: replace(t, mps=None, positions=None),
        obstacle=lambda t: f"--mps {t.mps}",
        remedy="a larger --mps",
    ),
    Rule("separation", _unseparated, "{flight} is too close behind {other}", idle=_idle_neighbours),
    spacing_rule(
        "rate",
        Spacing(lambda flight: flight.operation == "arrival", _SAME_RUNWAY, _interval),
        "higher",
        _idle_rate,
    ),
    spacing_rule(
        "departure-rate",
        Spacing(lambda flight: flight.operation == "departure", _SAME_RUNWAY, _interval),
        "higher",
        _idle_departure_rate,
    ),
    spacing_rule(
        "route-spacing",
        Spacing(lambda flight: flight.route, _ANY_RUNWAYS),
        "smaller",
        _idle_route_spacing,
    ),
    spacing_rule("stagger", Spacing(lambda _: True, _OTHER_RUNWAYS), "smaller", _idle_stagger),
    Rule(
        "runway",
        _on_wrong_runway,
        "{flight} may not use runway {runway}",
        unit="",
        in_force=lambda t: any(flight.runways for flight in t.queue),
        lifted=lambda t: _lifted(t, queue=tuple(f._replace(runways=ANY_RUNWAY) for f in t.queue)),
        obstacle=lambda _: "the runways that each flight may use",
        remedy="a wider choice of runways",
    ),
    Rule(
        "closure",
        _while_closed,
        "{flight} uses runway {runway} while it is closed",
        unit="",
        in_force=lambda t: bool(t.airport.closures),
        lifted=lambda t: replace(t, airport=replace(t.airport, closures=())),
        obstacle=lambda t: f"the closure{'s' if len(t.airport.closures) > 1 else ''} (--closed)",
        remedy="a shorter closure",
        closes=lambda t, _, runway: t.airport.closed_spans(runway),
    ),
)
RULES = {rule.name: rule for rule in _DECLARED}


def spacings_of(airport: Airport) -> list[tuple[Spacing, int]]:
    """Each that is in force, with its least time."""
    return [
        (rule.spacing, rule.spacing.seconds(setting))
        for rule in RULES.values()
        if rule.spacing and (setting := airport.setting(rule.name))
    ]


def obstacles_of(traffic: Traffic) -> tuple[str, ...]:
    """The names of the rules in force that the user can ease."""
    return tuple(name for name, rule in RULES.items() if rule.remedy and rule.in_force(traffic))


def idle_notes(traffic: Traffic) -> list[str]:
    """A note for each option that can have no effect on these flights."""
    in_force = (rule for rule in RULES.values() if rule.in_force(traffic))
    return [note for rule in in_force if (note := rule.idle(traffic))]
