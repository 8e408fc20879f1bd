"""The sentences that state what a search has proved.

For a schedule, they say that it is optimal, or give the gap to the lower bound. Without a schedule,
they name the flights and rules in conflict, and suggest what to relax.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from ...common.units import Exact
from ...common.views.words import listing, some_names
from ..model.flight import Movement
from ..model.rules import RULES
from ..model.schedule import Schedule
from ..model.traffic import Traffic, gap, gap_origin
from .summary import Summary

# A smaller gap is shown as 0.01%, since 0.00% would look like a proof of optimality.
_MIN_GAP_SHOWN = 0.0001


def order_rule(traffic: Traffic) -> str:
    """Return the clause that says which flights keep queue order, or "" if none have to.

    The clause starts with a comma. Besides the category, it names each attribute that splits a
    category of this list into several kinds of flight (see `Traffic.queue_key`).
    """
    if traffic.category_order != "queue":
        return ""
    one_per_kind = {traffic.queue_key(flight): flight for flight in traffic.queue}.values()
    row_count = len({flight.row for flight in one_per_kind})
    if len(one_per_kind) == row_count:
        return ", with each category landing in queue order"
    every_runway = frozenset(traffic.airport.runways)
    has_route_spacing = traffic.airport.setting("route-spacing")
    kinds_by_attribute: dict[str, set[Hashable]] = {
        "operation": {(flight.row, flight.operation) for flight in one_per_kind},
        "runways": {(flight.row, flight.runways or every_runway) for flight in one_per_kind},
        "route": {(flight.row, flight.route) for flight in one_per_kind if has_route_spacing},
    }
    splitting = [name for name, kinds in kinds_by_attribute.items() if len(kinds) > row_count]
    return f", with flights of the same {listing(['category', *splitting])} in queue order"


def claim(summary: Summary, schedule: Schedule) -> str:
    """Say that a schedule is optimal, or give its gap and its lower bound."""
    traffic = summary.traffic
    measure = summary.measure
    rule = order_rule(traffic)
    if schedule.status == "optimal":
        return f"Optimal in {'delay per flight' if summary.is_per_flight else measure}{rule}."
    value = Fraction(str(schedule.value))
    bound = Fraction(str(schedule.bound))
    share = max(gap(value, bound, gap_origin(traffic)), _MIN_GAP_SHOWN)
    return (
        f"Not proved optimal: the search stopped at a gap of {share:.2%}. No "
        f"{measure} is below {summary.text(bound)}{rule}. "
        "A longer --time-limit or a smaller --mps may close the gap."
    )


def overtaking_note(in_order: Summary, value: Exact) -> str:
    """Say that a trial search with overtaking reached `value`, which beats queue order."""
    better = f"a {in_order.measure} of {in_order.text(value)}"
    option = "With --overtake, flights of one category may pass each other"
    if not in_order.landings:
        return f"{option}, and then there is a schedule, with {better}."
    return f"{option}. A brief search then finds {better} in place of {in_order.value_text}."


def failure(traffic: Traffic, schedule: Schedule) -> str:
    """Explain why there is no schedule, and what the user can try."""
    if schedule.status == "unknown":
        if all(flight.latest is None for flight in traffic.queue):
            aim = "lands every flight before its runways close"
            remedy = ""
        else:
            aim = "keeps every deadline"
            remedy = ", or later deadlines"
        return (
            f"The search ended before it found a schedule that {aim}. There may still be one. "
            f"Give a longer --time-limit{remedy}."
        )
    rules = [RULES[name] for name in schedule.obstacles]
    causes = [cause for rule in rules if (cause := rule.obstacle(traffic))]
    remedies = [rule.remedy for rule in rules]
    names = set(schedule.unfitted)
    unfitted = [flight for flight in traffic.queue if flight.name in names]
    # A flight whose own time window is empty needs no other explanation.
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
    if any(_has_own_deadline(traffic, schedule, flight) for flight in unfitted):
        remedies.insert(0, "later deadlines")
    if _more_runways_may_help(traffic, schedule):
        remedies.append("more --runways")
    return (
        f"No schedule exists{order_rule(traffic)}: {_conflict(unfitted, schedule)}, given "
        f"{listing(['the separations', *causes])}. Try {listing(remedies, 'or')}."
        f"{_tie_note(traffic, schedule)}"
    )


def _more_runways_may_help(traffic: Traffic, schedule: Schedule) -> bool:
    """Return whether adding a runway could resolve the conflict.

    It cannot if the flights are restricted to certain runways, or if a single flight is blocked by
    closures of the whole airport.
    """
    closes_all = all(closure.runway is None for closure in traffic.airport.closures)
    is_shut_out = "closure" in schedule.obstacles and closes_all and len(schedule.unfitted) == 1
    return "runway" not in schedule.obstacles and not is_shut_out


def _conflict(unfitted: Sequence[Movement], schedule: Schedule) -> str:
    """Return the clause that says what the conflicting flights cannot do."""
    names = some_names(schedule.unfitted) or "the flights"
    is_alone = len(schedule.unfitted) == 1
    # A flight without a deadline runs out of time only if its runways close permanently.
    if unfitted and all(flight.latest is None for flight in unfitted):
        return f"{names} cannot {'' if is_alone else 'all '}land before the runways close"
    if is_alone:
        return f"{names} cannot land by its deadline"
    return f"{names} cannot all keep their deadlines"


def _has_own_deadline(traffic: Traffic, schedule: Schedule, flight: Movement) -> bool:
    """Return whether a flight has a deadline other than the one that --max-delay imposes."""
    is_imposed = flight.latest == flight.eta + (traffic.max_delay or 0)
    return flight.latest is not None and not (is_imposed and "max-delay" in schedule.obstacles)


def _tie_note(traffic: Traffic, schedule: Schedule) -> str:
    """Point out a conflicting flight that queues behind another only because of their rows' order.

    The result is a sentence after a space, or "" if there is no such flight.
    """
    first: dict[Hashable, str] = {}
    names = set(schedule.unfitted) if traffic.category_order == "queue" else set()
    for flight in traffic.queue:
        ahead = first.setdefault((traffic.queue_key(flight), flight.queue_time), flight.name)
        if flight.name in names and ahead not in names:
            return f" {flight.name} waits for {ahead} only because its row comes later."
    return ""
