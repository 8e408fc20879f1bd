"""What is proved of a schedule, or of there being none, in words."""

from fractions import Fraction

from ..model.exact import decimal_text
from ..model.findings import Findings, Rule, baseline, gap, value_of
from ..model.schedule import Schedule
from ..model.times import Label, moment
from ..model.traffic import Goal, Traffic
from .words import listing, measure_name, some_names

_LEAST_GAP_SHOWN = 0.0001


def _figure(traffic: Traffic, value: int | Fraction, label: Label) -> str:
    return moment(int(value), label) if traffic.objective is Goal.LLT else decimal_text(value)


def _order_rule(traffic: Traffic) -> str:
    return (
        ", with each category landing in queue order" if traffic.category_order == "queue" else ""
    )


def claim(traffic: Traffic, found: Schedule, label: Label) -> str:
    """Of a schedule that has landings."""
    measure, rule = measure_name(traffic.objective), _order_rule(traffic)
    if found.status == "optimal":
        return f"Optimal in {measure}{rule}."
    value, bound = Fraction(str(found.value)), Fraction(str(found.bound))
    share = max(gap(value, bound, baseline(traffic)), _LEAST_GAP_SHOWN)
    return (
        f"Not proved optimal: the search stopped at a gap of {share:.2%}. No "
        f"{measure} is below {_figure(traffic, bound, label)}{rule}. "
        "A longer --time-limit or a smaller --mps may close the gap."
    )


def overtaking_notice(traffic: Traffic, in_order: Findings, free: Findings, label: Label) -> str:
    measure = measure_name(traffic.objective)
    better = _figure(traffic, value_of(traffic, free.slots), label)
    option = "With --overtake, flights of one category may pass each other"
    if not in_order.slots:
        return f"{option}, and then there is a schedule, with a {measure} of {better}."
    now = _figure(traffic, value_of(traffic, in_order.slots), label)
    return f"{option}. A brief search then finds a {measure} of {better} in place of {now}."


def failure(traffic: Traffic, found: Schedule) -> str:
    if found.status == "unknown":
        return (
            "The search ended before it found a schedule that keeps every deadline. There may "
            "still be one. Give a longer --time-limit, or later deadlines."
        )
    rules = _rules(traffic)
    causes = [rules[each][0] for each in found.obstacles if rules[each][0]]
    remedies = [rules[each][1] for each in found.obstacles]
    if "max-delay" not in found.obstacles or _has_own_deadline(traffic, found):
        remedies.insert(0, "later deadlines")
    if _more_runways_may_help(traffic, found):
        remedies.append("more --runways")
    return (
        f"No schedule exists{_order_rule(traffic)}: {conflict(found)}, given "
        f"{listing(['the separations', *causes])}. Try {listing(remedies, 'or')}."
        f"{tie(traffic, found)}"
    )


def _more_runways_may_help(traffic: Traffic, found: Schedule) -> bool:
    """Not flights that are tied to runways, nor one that is shut out of the whole airport."""
    closes_all = all(closure.runway is None for closure in traffic.airport.closures)
    is_shut_out = "closure" in found.obstacles and closes_all and len(found.unfitted) == 1
    return "runway" not in found.obstacles and not is_shut_out


def conflict(found: Schedule) -> str:
    if len(found.unfitted) == 1:
        return f"{found.unfitted[0]} cannot land by its deadline"
    return f"{some_names(found.unfitted) or 'the flights'} cannot all keep their deadlines"


def _rules(traffic: Traffic) -> dict[Rule, tuple[str, str]]:
    """For each rule, how to name it and how to ease it."""
    airport = traffic.airport
    closures = "the closures" if len(airport.closures) > 1 else "the closure"
    return {
        "max-delay": (f"--max-delay {traffic.max_delay}", "a larger --max-delay"),
        "closure": (f"{closures} (--closed)", "a shorter closure"),
        "runway": ("the runways that each flight may use", "a wider choice of runways"),
        "stagger": (f"--stagger {airport.stagger}", "a smaller --stagger"),
        "rate": (f"--rate {airport.rate}", "a higher --rate"),
        "mps": (f"--mps {traffic.mps}", "a larger --mps"),
        "queue order": ("", "--overtake"),
    }


def _has_own_deadline(traffic: Traffic, found: Schedule) -> bool:
    names = set(found.unfitted)
    return any(
        flight.name in names and flight.latest != flight.eta + (traffic.max_delay or 0)
        for flight in traffic.queue
    )


def tie(traffic: Traffic, found: Schedule) -> str:
    """A sentence, if a flight that does not fit stands behind one of the same eta."""
    first: dict[tuple[int, int], str] = {}
    names = set(found.unfitted) if traffic.category_order == "queue" else set()
    for flight in traffic.queue:
        ahead = first.setdefault((flight.row, flight.eta), flight.name)
        if flight.name in names and ahead not in names:
            return f" {flight.name} waits for {ahead} only because its row comes later."
    return ""


def released_failure(traffic: Traffic, found: Schedule) -> str:
    """In the words that recordings of format 1 hold."""
    if found.status == "unknown":
        return (
            "The search stopped before it found a schedule, or proved that there is none. "
            "Give a longer --time-limit, or later deadlines."
        )
    mps = "" if traffic.mps is None else ", a larger --mps"
    return (
        f"No schedule exists{_order_rule(traffic)}: {conflict(found)}. "
        f"Try later deadlines{mps} or more --runways.{tie(traffic, found)}"
    )
