"""Searches that a recording can replay, although the clock ends them and ties may fall otherwise.

A replay shows the recorded schedule, once the checker has passed it. The recorded lower bound is
proved again, or else marked as unverified. That search is limited by work, not by time, so its
verdict is the same on every machine.
"""

import re
from collections import defaultdict, deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...common.limits import MAX_NUMBER
from ...common.units import plain_number
from ...recording.journal import Journal
from ...recording.transcript import Fact
from ...report.plan import Plan
from ..model.checker import broken_rule
from ..model.fcfs import reach
from ..model.rules import RULES, obstacles_of
from ..model.stopping import WORK_PER_SECOND, StoppingRule, TimeLimit, WorkLimit
from ..model.traffic import Assignment, Goal, SearchResult, Traffic, plan_from_assignments, value_of
from .printed import printed_assignments, printed_conflict, printed_plan

# The release that made a recording repeats its search step by step, and needs only the recorded
# work. Another release may take another course, so it gets a multiple of that work, and some more.
_WORK_FACTOR = 3
_EXTRA_WORK = 3 * WORK_PER_SECOND
# A transcript may come from anyone, so these cap what one search can cost, except under --strict.
_MAX_PROOF_SECONDS = 30
_MAX_PROOF_WORK = _MAX_PROOF_SECONDS * WORK_PER_SECOND
_MAX_BOUND_WORK = 2 * WORK_PER_SECOND
# The least time for a search that replaces a false result.
_MIN_SECONDS = 2

_SEARCHED_AGAIN = "The recorded result does not hold for this problem, so it was searched again."


def recorded_search(
    journal: Journal, traffic: Traffic, stop: StoppingRule, start: Sequence[Assignment] = ()
) -> SearchResult:
    """For a command, in place of `find_schedule`. Calls take the recorded facts in turn."""
    from ..scheduler.search import find_schedule

    fact = journal.recall("search")
    claim = _claimed_result(fact, journal.entry.output, traffic) if fact else None
    search_result = claim and _tested(claim, traffic, stop, start, journal)
    if search_result is None:
        if fact and (journal.entry.output or "bound" in fact):
            journal.refute(_SEARCHED_AGAIN)
        search_result = find_schedule(traffic, _capped(stop) if fact else stop, start)
        search_result = _with_printed_tie(search_result, traffic, journal)
    journal.facts.append(_search_fact(traffic, search_result))
    return search_result


def _capped(stop: StoppingRule) -> StoppingRule:
    """Return the limit for a search that replaces a recorded one."""
    if isinstance(stop, TimeLimit):
        seconds = max(_WORK_FACTOR * stop.seconds, _MIN_SECONDS)
        return TimeLimit(min(seconds, _MAX_PROOF_SECONDS))
    if isinstance(stop, WorkLimit):
        return replace(stop, within=TimeLimit(_MAX_PROOF_SECONDS))
    return stop


def _tested(
    claim: SearchResult,
    traffic: Traffic,
    stop: StoppingRule,
    start: Sequence[Assignment],
    journal: Journal,
) -> SearchResult | None:
    """Search again, and return the claim, or None if the search refutes it."""
    from ..scheduler.search import find_schedule

    is_proof = _is_settled(traffic, claim)
    is_strict = journal.audit.is_strict
    work = _WORK_FACTOR * _recorded_work(claim, stop) + _EXTRA_WORK
    if not is_strict:
        work = min(work, _MAX_PROOF_WORK if is_proof else _MAX_BOUND_WORK)
    can_repeat = claim.work is not None and claim.work < work
    if claim.bound is None:
        if can_repeat and _is_conflict_repeated(claim, traffic, start):
            return claim
        return _tested_conflict(claim, traffic, WorkLimit(work), journal)

    # From the same start the search takes the same course. Where it cannot get as far as the
    # recorded one did, the recorded schedule is a head start.
    limit = WorkLimit(work, target_bound=None if is_proof else claim.bound)
    own = find_schedule(traffic, limit, start if is_strict or can_repeat else claim.assignments)
    if own.assignments and value_of(traffic, own.assignments) < claim.bound:
        return None
    if claim.assignments and (
        own.bound is None or own.bound > value_of(traffic, claim.assignments)
    ):
        journal.mark_unverified(_contradicted(traffic, claim, own))
    elif own.bound is not None and own.bound < claim.bound:
        bound = f"that no schedule is below {plain_number(claim.bound)}"
        journal.mark_unverified(_unproved("that this schedule is optimal" if is_proof else bound))
    elif (
        is_strict
        and is_proof
        and (broken_rule(traffic, own.assignments) or not _is_settled(traffic, own))
    ):
        journal.mark_unverified(_unproved("that this schedule is optimal"))
    return claim


def _recorded_work(claim: SearchResult, stop: StoppingRule) -> int:
    """Return the work of the recorded search. Before release 1.3, only its limit is known."""
    if claim.work is not None:
        return claim.work
    if isinstance(stop, TimeLimit):
        return int(min(stop.seconds, MAX_NUMBER) * WORK_PER_SECOND)
    return stop.work if isinstance(stop, WorkLimit) else 0


def _is_conflict_repeated(
    claim: SearchResult, traffic: Traffic, start: Sequence[Assignment]
) -> bool:
    """Repeat a search that found no schedule, and tell whether it confirms the conflict."""
    from ..scheduler.search import find_schedule

    own = find_schedule(traffic, WorkLimit((claim.work or 0) + 1), start)
    # If the clock stopped the recorded search as it narrowed the conflict down, this one goes a
    # step further. A part of the conflict proves the whole.
    return (
        own.bound is None
        and set(own.unfitted) <= set(claim.unfitted)
        and set(own.obstacles) <= set(claim.obstacles) <= set(obstacles_of(traffic))
    )


def _tested_conflict(
    claim: SearchResult, traffic: Traffic, limit: WorkLimit, journal: Journal
) -> SearchResult | None:
    """Search with only the deadlines that the claim names. Return None if a schedule keeps them."""
    from ..scheduler.search import find_schedule

    own = find_schedule(_with_deadlines_of(traffic, claim.unfitted), limit)
    if own.assignments:
        return None
    if own.bound is not None:
        journal.mark_unverified(_unproved("that no schedule exists"))
    elif "obstacles" not in journal.recall("search"):
        # Format 1 did not record them.
        return claim._replace(obstacles=own.obstacles)
    elif own.obstacles != claim.obstacles:
        journal.mark_unverified(_unproved("which rules stand in the way"))
    return claim


def _contradicted(traffic: Traffic, claim: SearchResult, own: SearchResult) -> str:
    today = "there is none" if own.bound is None else f"none is below {plain_number(own.bound)}"
    value = plain_number(value_of(traffic, claim.assignments))
    return (
        f"The recorded schedule keeps every rule and has the value {value}, but today's search "
        f"says that {today}. That is a fault in ASP Console; please report it."
    )


def _unproved(claim: str) -> str:
    return f"It is unverified {claim}: the proof could not be repeated."


def _with_deadlines_of(traffic: Traffic, places: Sequence[int]) -> Traffic:
    kept = set(places)
    queue = (f if n in kept else f._replace(latest=None) for n, f in enumerate(traffic.queue))
    return replace(traffic, queue=tuple(queue))


def _with_printed_tie(
    search_result: SearchResult, traffic: Traffic, journal: Journal
) -> SearchResult:
    """Output saved from a pipe has no facts, but its lines tell which optimum it showed."""
    printed = printed_assignments(journal.entry.output, traffic)
    tied = search_result._replace(assignments=printed)
    is_tie = search_result.assignments and printed and _is_valid(traffic, printed)
    return tied if is_tie and _is_settled(traffic, tied) else search_result


def recorded_plan(journal: Journal, plan: Plan) -> Plan:
    """With MPS on several runways no rule breaks ties, so a replay keeps the recorded optimum."""
    problem, queue = plan.problem, plan.problem.queue or ()
    with suppress(TypeError, ValueError, IndexError):
        landings = journal.recall("landings").get("landings")
        assignments = _assignments(landings or printed_plan(journal.entry.output, queue), queue)
        traffic = Traffic.of(problem)
        if (
            broken_rule(traffic, assignments) is None
            and value_of(traffic, assignments) == plan.value
        ):
            plan = plan_from_assignments(problem, assignments)
    journal.facts.append({"landings": [[time, runway + 1, x] for time, runway, x in plan.landings]})
    return plan


def _assignments(landings: Sequence[Sequence[int]], queue: Sequence[int]) -> list[Assignment]:
    """From (time, runway, category). The aircraft of one category land in queue order."""
    waiting: defaultdict[int, deque[int]] = defaultdict(deque)
    for place, category in enumerate(queue):
        waiting[category].append(place)
    return [
        Assignment(waiting[x].popleft(), runway, time)
        for time, runway, x in map(integers, landings)
    ]


def _is_settled(traffic: Traffic, search_result: SearchResult) -> bool:
    """Whether they claim a proof: of the optimum, or that there is no schedule."""
    if search_result.assignments:
        return search_result.bound == value_of(traffic, search_result.assignments)
    return search_result.bound is None


def _search_fact(traffic: Traffic, search_result: SearchResult) -> Fact:
    bound = search_result.bound
    fact: Fact = {
        "search": "finished" if _is_settled(traffic, search_result) else "stopped",
        "slots": [list(assignment) for assignment in search_result.assignments],
        "bound": None if bound is None else int(bound) if bound == int(bound) else str(bound),
        "unfitted": list(search_result.unfitted),
        "obstacles": list(search_result.obstacles),
    }
    if search_result.work is not None:
        fact["work"] = search_result.work
    return fact


def _claimed_result(fact: Fact, output: Sequence[str], traffic: Traffic) -> SearchResult | None:
    """None if the fact is malformed, or its schedule breaks a rule. The bound is not yet proved."""
    try:
        claim = _from_format_2(fact) if "slots" in fact else _from_format_1(fact, output, traffic)
    except (KeyError, TypeError, ValueError):
        return None
    if claim.bound is not None:
        holds = not claim.assignments or (
            _is_valid(traffic, claim.assignments)
            and claim.bound <= value_of(traffic, claim.assignments)
        )
        return SearchResult(claim.assignments, claim.bound, work=claim.work) if holds else None
    are_flights = set(claim.unfitted) <= set(range(len(traffic.queue)))
    are_rules = all(isinstance(rule, str) and rule in RULES for rule in claim.obstacles)
    return claim if not claim.assignments and claim.unfitted and are_flights and are_rules else None


def _is_valid(traffic: Traffic, assignments: Sequence[Assignment]) -> bool:
    """Beside the checker's rules, no landing lies later than any order could make it."""
    airport = traffic.airport
    ends = [closure.end for closure in airport.closures]
    calm = max([*ends, *(max(flight.eta, flight.earliest) for flight in traffic.queue)])
    horizon = calm + reach(airport, traffic.matrix) * len(traffic.queue)
    return broken_rule(traffic, assignments) is None and assignments[-1].time <= horizon


def integers(values: Any) -> tuple[int, ...]:
    if not all(type(value) is int for value in values):
        raise TypeError
    return tuple(values)


def _bound(value: object) -> int | Fraction:
    if not re.fullmatch(r"-?\d{1,99}(/[1-9]\d{0,99})?", str(value)):
        raise ValueError
    return value if isinstance(value, int) else Fraction(str(value))


def _work(value: object) -> int | None:
    if value is None or (type(value) is int and value >= 0):
        return value
    raise ValueError


def _from_format_2(fact: Fact) -> SearchResult:
    return SearchResult(
        tuple(Assignment(*integers(assignment)) for assignment in fact["slots"]),
        None if fact["bound"] is None else _bound(fact["bound"]),
        integers(fact["unfitted"]),
        tuple(fact["obstacles"]),
        _work(fact.get("work")),
    )


def _from_format_1(fact: Fact, output: Sequence[str], traffic: Traffic) -> SearchResult:
    assignments = printed_assignments(output, traffic)
    if fact["search"] == "finished":
        if assignments and _is_valid(traffic, assignments):
            return SearchResult(assignments, value_of(traffic, assignments))
        return SearchResult((), None, printed_conflict(output, traffic))
    if fact["unfitted"]:
        return SearchResult((), None, integers(fact["unfitted"]))
    if fact["order"] and not assignments:
        raise ValueError
    # Its bounds on the last landing counted from the first eta.
    origin = traffic.first_eta if traffic.objective is Goal.LLT else 0
    return SearchResult(assignments, _bound(fact["bound"]) + origin)
