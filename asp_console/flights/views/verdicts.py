"""What is proved of a schedule, or of there being none, in words."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from ...common.units import Exact
from ...common.views.words import listing, measure_name, some_names
from ..model.flight import Movement
from ..model.rules import RULES
from ..model.schedule import Schedule
from ..model.traffic import Traffic, gap, gap_origin
from .summary import Summary

_LEAST_GAP_SHOWN = 0.0001


def order_rule(traffic: Traffic) -> str:
    """Names beside the category whatever else parts the queues of this list."""
    if traffic.category_order != "queue":
        return ""
    queues = {traffic.queue_key(flight): flight for flight in traffic.queue}.values()
    rows = len({flight.row for flight in queues})
    if len(queues) == rows:
        return ", with each category landing in queue order"
    every_runway = frozenset(traffic.airport.runways)
    is_spaced = traffic.airport.setting("route-spacing")
    traits: dict[str, set[Hashable]] = {
        "operation": {(f.row, f.operation) for f in queues},
        "runways": {(f.row, f.runways or every_runway) for f in queues},
        "route": {(f.row, f.route) for f in queues if is_spaced},
    }
    alike = ["category", *(name for name, kinds in traits.items() if len(kinds) > rows)]
    return f", with flights of the same {listing(alike)} in queue order"


def claim(summary: Summary, found: Schedule) -> str:
    """Of a schedule that has landings."""
    traffic = summary.traffic
    measure, rule = measure_name(traffic.objective), order_rule(traffic)
    if found.status == "optimal":
        return f"Optimal in {measure}{rule}."
    value, bound = Fraction(str(found.value)), Fraction(str(found.bound))
    share = max(gap(value, bound, gap_origin(traffic)), _LEAST_GAP_SHOWN)
    return (
        f"Not proved optimal: the search stopped at a gap of {share:.2%}. No "
        f"{measure} is below {summary.text(bound)}{rule}. "
        "A longer --time-limit or a smaller --mps may close the gap."
    )


def overtaking_note(in_order: Summary, value: Exact) -> str:
    better = f"a {measure_name(in_order.traffic.objective)} of {in_order.text(value)}"
    option = "With --overtake, flights of one category may pass each other"
    if not in_order.landings:
        return f"{option}, and then there is a schedule, with {better}."
    return f"{option}. A brief search then finds {better} in place of {in_order.value_text}."


def failure(traffic: Traffic, found: Schedule) -> str:
    if found.status == "unknown":
        aim, remedy = "keeps every deadline", ", or later deadlines"
        if all(flight.latest is None for flight in traffic.queue):
            aim, remedy = "lands every flight before its runways close", ""
        return (
            f"The search ended before it found a schedule that {aim}. There may still be one. "
            f"Give a longer --time-limit{remedy}."
        )
    rules = [RULES[name] for name in found.obstacles]
    causes = [cause for rule in rules if (cause := rule.obstacle(traffic))]
    remedies = [rule.remedy for rule in rules]
    names = set(found.unfitted)
    unfitted = [flight for flight in traffic.queue if flight.name in names]
    for flight in unfitted:
        if flight.latest is not None and flight.latest < flight.eta:
            return (
                f"No schedule exists: the deadline of {flight.name} is before its eta. "
                "Correct one of them."
            )
        if flight.latest is not None and flight.latest < flight.earliest:
            wait = flight.earliest - flight.eta
            return (
                f"No schedule exists: the slot of {flight.name} is {wait} s after its eta, but "
                f"--max-delay is {traffic.max_delay}. Give a larger one."
            )
    if any(_has_own_deadline(traffic, found, flight) for flight in unfitted):
        remedies.insert(0, "later deadlines")
    if _more_runways_may_help(traffic, found):
        remedies.append("more --runways")
    return (
        f"No schedule exists{order_rule(traffic)}: {_conflict(unfitted, found)}, given "
        f"{listing(['the separations', *causes])}. Try {listing(remedies, 'or')}."
        f"{_tie(traffic, found)}"
    )


def _more_runways_may_help(traffic: Traffic, found: Schedule) -> bool:
    """Not flights that are tied to runways, nor one that is shut out of the whole airport."""
    closes_all = all(closure.runway is None for closure in traffic.airport.closures)
    is_shut_out = "closure" in found.obstacles and closes_all and len(found.unfitted) == 1
    return "runway" not in found.obstacles and not is_shut_out


def _conflict(unfitted: Sequence[Movement], found: Schedule) -> str:
    """A flight without a deadline runs out of time only if its runways close for good."""
    names, is_alone = some_names(found.unfitted) or "the flights", len(found.unfitted) == 1
    if unfitted and all(flight.latest is None for flight in unfitted):
        return f"{names} cannot {'' if is_alone else 'all '}land before the runways close"
    if is_alone:
        return f"{names} cannot land by its deadline"
    return f"{names} cannot all keep their deadlines"


def _has_own_deadline(traffic: Traffic, found: Schedule, flight: Movement) -> bool:
    is_imposed = flight.latest == flight.eta + (traffic.max_delay or 0)
    return flight.latest is not None and not (is_imposed and "max-delay" in found.obstacles)


def _tie(traffic: Traffic, found: Schedule) -> str:
    """A sentence, if a flight that does not fit stands behind one of the same eta."""
    first: dict[Hashable, str] = {}
    names = set(found.unfitted) if traffic.category_order == "queue" else set()
    for flight in traffic.queue:
        ahead = first.setdefault((traffic.queue_key(flight), flight.queue_time), flight.name)
        if flight.name in names and ahead not in names:
            return f" {flight.name} waits for {ahead} only because its row comes later."
    return ""
