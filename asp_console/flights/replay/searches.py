"""Records the result of each search in the transcript, and verifies that result in a replay.

A search cannot simply be run again: a time limit stops it at another point on another machine, and
another release may choose another of several equally good schedules. So the result is stored as a
*fact*, a line of data in the transcript. A replay treats the stored result as a *claim*:

- The schedule must pass the checker. The replay then shows that schedule.
- A new search must prove the lower bound, or the infeasibility, again. If it cannot, the claim is
  marked as *unverified*. That search is limited by work and not by time, so its verdict is the
  same on every machine.
- A claim that is shown to be false is *refuted*, and a new search replaces it.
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
from ..model.fcfs import max_blocking_time
from ..model.rules import RULES, obstacles_of
from ..model.stopping import WORK_PER_SECOND, StoppingRule, TimeLimit, WorkLimit
from ..model.traffic import Assignment, Goal, SearchResult, Traffic, plan_from_assignments, value_of
from .printed import printed_assignments, printed_conflict, printed_plan

# The release that made a recording repeats the search step by step, and needs only the recorded
# work. Another release may search differently, so the limit is a multiple of that work plus extra.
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
    journal: Journal,
    traffic: Traffic,
    stop: StoppingRule,
    initial_schedule: Sequence[Assignment] = (),
) -> SearchResult:
    """Run `find_schedule` and record its result or, in a replay, verify the recorded result.

    If a command searches several times, each call takes the next recorded fact.
    """
    from ..scheduler.search import find_schedule

    fact = journal.next_recorded("search")
    claim = _claimed_result(fact, journal.entry.output, traffic) if fact else None
    search_result = _verify(claim, traffic, stop, initial_schedule, journal) if claim else None
    if search_result is None:
        # Format 1 kept a finished search's result only in the output, which may have been deleted.
        has_claim = bool(fact) and (bool(journal.entry.output) or "bound" in fact)
        if has_claim:
            journal.refute(_SEARCHED_AGAIN)
        search_result = find_schedule(
            traffic, _replacement_limit(stop) if fact else stop, initial_schedule
        )
        search_result = _prefer_recorded_optimum(search_result, traffic, journal)
    journal.facts.append(search_fact(traffic, search_result))
    return search_result


def _replacement_limit(stop: StoppingRule) -> StoppingRule:
    """Return the limit for a search that replaces a recorded one."""
    if isinstance(stop, TimeLimit):
        seconds = max(_WORK_FACTOR * stop.seconds, _MIN_SECONDS)
        return TimeLimit(min(seconds, _MAX_PROOF_SECONDS))
    if isinstance(stop, WorkLimit):
        return replace(stop, within=TimeLimit(_MAX_PROOF_SECONDS))
    return stop


def _verify(
    claim: SearchResult,
    traffic: Traffic,
    stop: StoppingRule,
    initial_schedule: Sequence[Assignment],
    journal: Journal,
) -> SearchResult | None:
    """Test a claim with a new search. Return the claim, or None if the search refutes it.

    A claim that the search can neither prove nor refute is marked as unverified in the journal.
    """
    from ..scheduler.search import find_schedule

    claims_proof = _is_solved(traffic, claim)
    is_strict = journal.audit.is_strict
    work = _WORK_FACTOR * _recorded_work(claim, stop) + _EXTRA_WORK
    if not is_strict:
        work = min(work, _MAX_PROOF_WORK if claims_proof else _MAX_BOUND_WORK)
    can_repeat = claim.work is not None and claim.work < work

    if claim.bound is None:  # The claim is that no schedule exists.
        if can_repeat and _is_conflict_repeated(claim, traffic, initial_schedule):
            return claim
        return _verify_conflict(claim, traffic, WorkLimit(work), journal)

    # If the budget covers the recorded work, repeat the search from its original start.
    # Otherwise start from the recorded schedule.
    warm_start = initial_schedule if is_strict or can_repeat else claim.assignments
    limit = WorkLimit(work, target_bound=None if claims_proof else claim.bound)
    new_result = find_schedule(traffic, limit, warm_start)
    if new_result.assignments and value_of(traffic, new_result.assignments) < claim.bound:
        return None

    optimality = "that this schedule is optimal"
    rules_out_recorded_schedule = claim.assignments and (
        new_result.bound is None or new_result.bound > value_of(traffic, claim.assignments)
    )
    if rules_out_recorded_schedule:
        journal.mark_unverified(_contradiction_message(traffic, claim, new_result))
    elif new_result.bound is not None and new_result.bound < claim.bound:
        lower_bound = f"that no schedule is below {plain_number(claim.bound)}"
        journal.mark_unverified(_unverified_message(optimality if claims_proof else lower_bound))
    elif (
        is_strict
        and claims_proof
        and (broken_rule(traffic, new_result.assignments) or not _is_solved(traffic, new_result))
    ):
        # Under --strict, today's search must also find an optimal schedule by itself.
        journal.mark_unverified(_unverified_message(optimality))
    return claim


def _recorded_work(claim: SearchResult, stop: StoppingRule) -> int:
    """Return the work of the recorded search. Before release 1.3, only its limit is known."""
    if claim.work is not None:
        return claim.work
    if isinstance(stop, TimeLimit):
        return int(min(stop.seconds, MAX_NUMBER) * WORK_PER_SECOND)
    return stop.work if isinstance(stop, WorkLimit) else 0


def _is_conflict_repeated(
    claim: SearchResult, traffic: Traffic, initial_schedule: Sequence[Assignment]
) -> bool:
    """Repeat a search that found no schedule, and return whether it confirms the conflict.

    The *conflict* is the set of flights and rules that together make the problem infeasible.
    """
    from ..scheduler.search import find_schedule

    new_result = find_schedule(traffic, WorkLimit((claim.work or 0) + 1), initial_schedule)
    # If the time limit stopped the recorded search while it was reducing the conflict, this search
    # goes a step further. An infeasible subset proves the whole conflict infeasible.
    return (
        new_result.is_infeasible
        and set(new_result.unfitted) <= set(claim.unfitted)
        and set(new_result.obstacles) <= set(claim.obstacles) <= set(obstacles_of(traffic))
    )


def _verify_conflict(
    claim: SearchResult, traffic: Traffic, limit: WorkLimit, journal: Journal
) -> SearchResult | None:
    """Search with only the deadlines that the claim names. Return None if a schedule keeps them."""
    from ..scheduler.search import find_schedule

    new_result = find_schedule(_with_only_deadlines_of(traffic, claim.unfitted), limit)
    if new_result.assignments:
        return None
    if not new_result.is_infeasible:
        journal.mark_unverified(_unverified_message("that no schedule exists"))
    elif "obstacles" not in journal.next_recorded("search"):
        # Format 1 did not record which rules make the problem infeasible.
        return claim._replace(obstacles=new_result.obstacles)
    elif new_result.obstacles != claim.obstacles:
        journal.mark_unverified(_unverified_message("which rules stand in the way"))
    return claim


def _contradiction_message(traffic: Traffic, claim: SearchResult, new_result: SearchResult) -> str:
    """Report that today's search rules out a schedule that the checker accepts."""
    if new_result.bound is None:
        verdict = "there is none"
    else:
        verdict = f"none is below {plain_number(new_result.bound)}"
    value = plain_number(value_of(traffic, claim.assignments))
    return (
        f"The recorded schedule keeps every rule and has the value {value}, but today's search "
        f"says that {verdict}. That is a fault in ASP Console; please report it."
    )


def _unverified_message(claim: str) -> str:
    return f"It is unverified {claim}: the proof could not be repeated."


def _with_only_deadlines_of(traffic: Traffic, places: Sequence[int]) -> Traffic:
    """Drop every deadline except those of the flights at these places."""
    kept = set(places)
    queue = tuple(
        flight if place in kept else flight._replace(latest=None)
        for place, flight in enumerate(traffic.queue)
    )
    return replace(traffic, queue=queue)


def _prefer_recorded_optimum(
    search_result: SearchResult, traffic: Traffic, journal: Journal
) -> SearchResult:
    """Prefer the schedule in the recorded output, if that schedule is valid and also optimal.

    Output saved from a pipe has no facts, so only its lines show which optimum was chosen.
    """
    printed = printed_assignments(journal.entry.output, traffic)
    if not (search_result.assignments and printed and _is_valid(traffic, printed)):
        return search_result
    with_printed = search_result._replace(assignments=printed)
    return with_printed if _is_solved(traffic, with_printed) else search_result


def recorded_plan(journal: Journal, plan: Plan) -> Plan:
    """Record a plan of SOLVE or, in a replay, return the recorded plan if it is equally good.

    This is for MPS on several runways, where no rule decides between equally good plans.
    """
    problem = plan.problem
    queue = problem.queue or ()
    # A malformed recording leaves today's plan in place.
    with suppress(TypeError, ValueError, IndexError):
        landings = journal.next_recorded("landings").get("landings")
        assignments = _assignments(landings or printed_plan(journal.entry.output, queue), queue)
        traffic = Traffic.of(problem)
        is_valid = broken_rule(traffic, assignments) is None
        if is_valid and value_of(traffic, assignments) == plan.value:
            plan = plan_from_assignments(problem, assignments)
    rows = [[time, runway + 1, category] for time, runway, category in plan.landings]
    journal.facts.append({"landings": rows})
    return plan


def _assignments(landings: Sequence[Sequence[int]], queue: Sequence[int]) -> list[Assignment]:
    """Turn (time, runway, category) rows into assignments. Each category lands in queue order."""
    waiting: defaultdict[int, deque[int]] = defaultdict(deque)
    for place, category in enumerate(queue):
        waiting[category].append(place)
    return [
        Assignment(waiting[category].popleft(), runway, time)
        for time, runway, category in map(integers, landings)
    ]


def _is_solved(traffic: Traffic, search_result: SearchResult) -> bool:
    """Return whether the result claims a proof, of optimality or of infeasibility."""
    if search_result.assignments:
        return search_result.bound == value_of(traffic, search_result.assignments)
    return search_result.is_infeasible


def search_fact(traffic: Traffic, search_result: SearchResult) -> Fact:
    """Return the fact that records a search. Its keys are part of the transcript format."""
    fact: Fact = {
        "search": "finished" if _is_solved(traffic, search_result) else "stopped",
        "slots": [list(assignment) for assignment in search_result.assignments],
        "bound": _bound_as_json(search_result.bound),
        "unfitted": list(search_result.unfitted),
        "obstacles": list(search_result.obstacles),
    }
    if search_result.work is not None:
        fact["work"] = search_result.work
    return fact


def _bound_as_json(bound: int | Fraction | None) -> int | str | None:
    """Return a lower bound as a whole number, or exactly as a text such as "7/2"."""
    if bound is None:
        return None
    return int(bound) if bound == int(bound) else str(bound)


def _claimed_result(fact: Fact, output: Sequence[str], traffic: Traffic) -> SearchResult | None:
    """Read the claim from a fact, and make the checks that need no search.

    Returns None if the fact is malformed, or its schedule breaks a rule or lies below its bound.
    """
    try:
        claim = _from_format_2(fact) if "slots" in fact else _from_format_1(fact, output, traffic)
    except (KeyError, TypeError, ValueError):
        return None
    if claim.bound is not None:
        is_consistent = not claim.assignments or (
            _is_valid(traffic, claim.assignments)
            and claim.bound <= value_of(traffic, claim.assignments)
        )
        if not is_consistent:
            return None
        return SearchResult(claim.assignments, claim.bound, work=claim.work)

    # A claim of infeasibility has no schedule, and must name flights and rules that exist.
    if claim.assignments or not claim.unfitted:
        return None
    are_flights = set(claim.unfitted) <= set(range(len(traffic.queue)))
    are_rules = all(isinstance(rule, str) and rule in RULES for rule in claim.obstacles)
    return claim if are_flights and are_rules else None


def _is_valid(traffic: Traffic, assignments: Sequence[Assignment]) -> bool:
    """Return whether a schedule passes the checker, and ends no later than any order could.

    The second test rejects an edited recording with absurdly late landings.
    """
    airport = traffic.airport
    closure_ends = [closure.end for closure in airport.closures]
    queue_times = [flight.queue_time for flight in traffic.queue]
    all_ready = max([*closure_ends, *queue_times])
    horizon = all_ready + max_blocking_time(airport, traffic.matrix) * len(traffic.queue)
    return broken_rule(traffic, assignments) is None and assignments[-1].time <= horizon


def integers(values: Any) -> tuple[int, ...]:
    """Return a fact's list as a tuple. Raises TypeError unless every item is a plain integer."""
    if not all(type(value) is int for value in values):
        raise TypeError
    return tuple(values)


def _parse_bound(value: object) -> int | Fraction:
    """Read a recorded lower bound: a whole number, or a fraction such as "7/2"."""
    if not re.fullmatch(r"-?\d{1,99}(/[1-9]\d{0,99})?", str(value)):
        raise ValueError
    return value if isinstance(value, int) else Fraction(str(value))


def _parse_work(value: object) -> int | None:
    """Read a recorded amount of work, which older recordings lack."""
    if value is None or (type(value) is int and value >= 0):
        return value
    raise ValueError


def _from_format_2(fact: Fact) -> SearchResult:
    """Read a search's fact of format 2 or later, which contains the whole result."""
    return SearchResult(
        tuple(Assignment(*integers(assignment)) for assignment in fact["slots"]),
        None if fact["bound"] is None else _parse_bound(fact["bound"]),
        integers(fact["unfitted"]),
        tuple(fact["obstacles"]),
        _parse_work(fact.get("work")),
    )


def _from_format_1(fact: Fact, output: Sequence[str], traffic: Traffic) -> SearchResult:
    """Read a search's fact of format 1, taking the schedule from the printed output."""
    assignments = printed_assignments(output, traffic)
    if fact["search"] == "finished":
        if assignments and _is_valid(traffic, assignments):
            return SearchResult(assignments, value_of(traffic, assignments))
        return SearchResult((), None, printed_conflict(output, traffic))
    if fact["unfitted"]:
        return SearchResult((), None, integers(fact["unfitted"]))
    if fact["order"] and not assignments:
        raise ValueError
    # In format 1, a lower bound on the last landing time counted from the first eta.
    origin = traffic.first_eta if traffic.objective is Goal.LLT else 0
    return SearchResult(assignments, _parse_bound(fact["bound"]) + origin)
