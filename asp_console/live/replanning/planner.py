"""Solves one update of the rolling horizon, with the scheduler and a fixed amount of work.

The search is warm-started from the previous plan, which is kept unless another is strictly better.
Its limit is work and not time, so every machine gives the same run.

If no plan is found that keeps every rule, the soft rules are relaxed: first MPS, then deadlines.
That step is a heuristic, which need not relax as little as possible. Flights are left to hold only
if their runways close for good too soon even without the soft rules. `update.py` defines the terms.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from ...common.progress import watcher
from ...flights.model.checker import breaches, broken_rule
from ...flights.model.flight import Movement
from ...flights.model.rules import RULES
from ...flights.model.stopping import WorkLimit
from ...flights.model.traffic import Assignment, Goal, SearchResult, Traffic, gap_origin, value_of
from ...flights.scheduler.search import find_schedule, heuristic_schedule
from ...flights.scheduler.tuning import TUNING
from .first_gap import insert_missing, queue_order_plan, repaired_plan, unavoidably_late
from .update import (
    Revision,
    Update,
    from_subproblem,
    to_subproblem,
    with_dummy_flights,
    with_relaxed_deadlines,
    with_relaxed_positions,
)

# The work limit of one search. A long queue gets enough for a first pass over all its flights.
_MIN_WORK = 55_000
_WORK_PER_FLIGHT = 1_000
# An update needs a good plan, not a lower bound, so its first beam search is as wide as the work
# allows. The budget is for width * (flights * runways)^2, with which that search's work grows.
_BEAM_BUDGET = 640_000
_MAX_FIRST_BEAM_WIDTH = 512
# From this many runways on, the exact search does too little within that work. An update then takes
# these rounds of window search, from this width, and uses the exact search only if they fail.
_MIN_RUNWAYS_FOR_HEURISTIC = 3
_HEURISTIC_ROUNDS = 1
_HEURISTIC_WIDTH = 96
# If MPS must be relaxed, it is widened by each of these numbers of places in turn.
_MPS_INCREMENTS = (1, 2, 4)
# How many searches try to put a relaxed rule back in force.
_MAX_RESTORE_ATTEMPTS = 4
# How many changed landings are tried at their previous times. Each try checks a whole plan.
_MAX_REVERT_ATTEMPTS = 12

# Searches for the best schedule of a problem, starting from the given schedule.
Search = Callable[[Traffic, tuple[Assignment, ...]], SearchResult]


def revise(update: Update) -> Revision:
    """Find the new plan for an update."""
    # Every flight costs the search a step, so the landings that cannot matter are left out.
    prefix = update.independent_prefix
    places = sorted(set(range(len(update.strips))) - {assignment.place for assignment in prefix})
    assignments, is_forced = _plan_keeping_landed_order(update.subproblem(places))
    return Revision(prefix + from_subproblem(places, assignments), is_forced)


def is_proved_infeasible(update: Update) -> bool:
    """Return whether the search proves that no plan keeps every rule."""
    return _improve(update.strict, repaired_plan(update)).is_infeasible


def _plan_keeping_landed_order(update: Update) -> Revision:
    """Find a plan that is valid with the landed flights in their actual order."""
    start = repaired_plan(update)
    if len(start) == len(update.strips):
        revision = _plan_all_flights(update, start)
    else:
        revision = _plan_before_closure(update, start)
    landed = update.previous_plan[: update.landed_count]
    keeps_order = revision.assignments[: len(landed)] == landed
    if keeps_order or not update.broken_hard_rule(revision.assignments):
        return revision

    # With separations of 0, the search can reorder flights that landed in the same second, and
    # its plan depends on that. Search again with their positions fixed.
    traffic = update.lenient
    count = len(update.strips)
    positions = list(traffic.positions or [(0, count - 1)] * count)
    for position, assignment in enumerate(landed):
        positions[assignment.place] = position, position
    assignments = _improve(replace(traffic, positions=tuple(positions)), start).assignments
    return Revision(assignments or start, is_forced=False)


def _plan_before_closure(update: Update, start: tuple[Assignment, ...]) -> Revision:
    """Find a plan when `start` lacks flights because their runways close for good.

    The missing flights hold, unless a search finds room for all of them.
    """
    result = _search(update.hard_rules_only, start)
    if result.assignments:
        return _plan_all_flights(update, result.assignments)
    is_holding_proved = result.is_infeasible
    if not start:
        return Revision((), is_holding_proved)
    places = sorted(assignment.place for assignment in start)
    revision = _plan_all_flights(update.subproblem(places), to_subproblem(places, start))
    assignments = from_subproblem(places, revision.assignments)
    return Revision(assignments, revision.is_forced and is_holding_proved)


def _plan_all_flights(update: Update, start: tuple[Assignment, ...]) -> Revision:
    """Find a plan that lands every flight, and relax soft rules only if the search fails."""
    problems = [update.lenient]
    # Only an order can make room to keep a rule that an earlier update relaxed.
    if update.is_override and update.strict != update.lenient:
        problems.insert(0, update.strict)
    is_forced = True
    for traffic in problems:
        result = _improve(traffic, start, update.dummy_flights)
        if result.assignments:
            plan = _revert_needless_changes(traffic, result.assignments, update.previous_plan)
            return Revision(plan, is_forced)
        is_forced = result.is_infeasible

    plan = _restore_rules(update.lenient, _relaxed_plan(update, start))
    relaxed = _relaxed_for(update.lenient, plan)
    return Revision(_revert_needless_changes(relaxed, plan, update.previous_plan), is_forced)


def _improve(
    traffic: Traffic, start: Sequence[Assignment], dummies: tuple[Movement, ...] = ()
) -> SearchResult:
    """Search for a better plan than `start`, with any dummy flights added to the problem.

    The result is `start` itself, unless `start` breaks a rule or the real flights gain.
    """
    extended = with_dummy_flights(traffic, dummies)
    result = _search(extended, insert_missing(extended, start))
    if dummies and not result.assignments:
        all_runways_close = dummies[0].runways <= traffic.airport.closed_permanently_from.keys()
        if all_runways_close:
            # Perhaps only the dummy flights could not land.
            return _improve(traffic, start)

    plan = result.assignments[: len(traffic.queue)]
    result = result._replace(assignments=plan)
    if plan == start:
        return result
    is_better = plan and start and _score(traffic, plan) < _score(traffic, start)
    if is_better or broken_rule(traffic, start):
        return result
    return result._replace(assignments=tuple(start))


def _search(traffic: Traffic, start: Sequence[Assignment]) -> SearchResult:
    """Run the scheduler under the work limit of an update."""
    warm_start = start if len(start) == len(traffic.queue) else ()
    if len(traffic.airport.runways) >= _MIN_RUNWAYS_FOR_HEURISTIC:
        tuning = TUNING._replace(first_window_width=_HEURISTIC_WIDTH, descent_share=0)
        if plan := heuristic_schedule(traffic, warm_start, _HEURISTIC_ROUNDS, tuning):
            return SearchResult(plan, gap_origin(traffic))

    stop = WorkLimit(max(_MIN_WORK, _WORK_PER_FLIGHT * len(traffic.queue)))
    width = _BEAM_BUDGET // (len(traffic.queue) * len(traffic.airport.runways)) ** 2
    width = max(min(width, _MAX_FIRST_BEAM_WIDTH), TUNING.first_width)
    # Skip the greedy dispatch rule and the window search: the previous plan is a better start.
    tuning = TUNING._replace(first_width=width, greedy_weights=(), leading_share=0)
    # The progress of one small search says nothing about the whole run, so it is not shown.
    token = watcher.set(None)
    try:
        return find_schedule(traffic, stop, warm_start, names_conflict=False, tuning=tuning)
    finally:
        watcher.reset(token)


def _score(traffic: Traffic, plan: Sequence[Assignment]) -> tuple[int | Fraction, int]:
    """Return a key for comparing plans, where lower is better.

    The last landing time (LLT) depends on one flight only, so passenger delay breaks its ties.
    """
    tie_break = 0
    if traffic.objective is Goal.LLT:
        tie_break = sum(traffic.queue[place].passengers * time for place, _, time in plan)
    return value_of(traffic, plan), tie_break


def _relaxed_for(traffic: Traffic, plan: Sequence[Assignment]) -> Traffic:
    """Relax the soft rules just far enough to allow this plan."""
    return with_relaxed_positions(with_relaxed_deadlines(traffic, plan), plan)


def _relaxed_plan(update: Update, start: tuple[Assignment, ...]) -> tuple[Assignment, ...]:
    """Find a plan by relaxing the soft rules in stages, until a search succeeds."""
    traffic = update.lenient
    in_queue_order = queue_order_plan(update)
    if len(in_queue_order) < len(start) or update.broken_hard_rule(in_queue_order):
        in_queue_order = start

    # Stage 1: relax only what the pinned flights force. A flight that is late in any case lands
    # as early as it can or, failing that, no later than it would in queue order.
    late_at_earliest = unavoidably_late(update)
    late_places = {assignment.place for assignment in late_at_earliest}
    late_in_turn = [assignment for assignment in in_queue_order if assignment.place in late_places]
    relaxed = traffic
    for late_landings in (late_at_earliest, late_in_turn):
        already_tried = relaxed
        relaxed = with_relaxed_deadlines(traffic, late_landings)
        relaxed = with_relaxed_positions(relaxed, in_queue_order)
        if relaxed != already_tried and (plan := _improve(relaxed, in_queue_order).assignments):
            return plan

    # Stage 2: if dropping MPS saves the other deadlines, try to widen it by only a few places.
    if relaxed.positions:
        without_mps = _improve(replace(relaxed, positions=None), start).assignments
        if without_mps:
            for extra in _MPS_INCREMENTS:
                wider = tuple((first - extra, last + extra) for first, last in relaxed.positions)
                if plan := _improve(replace(relaxed, positions=wider), without_mps).assignments:
                    return plan
            return without_mps

    # Stage 3: take the starting plan that breaks fewer soft rules, and improve it.
    plan = min(start, in_queue_order, key=lambda each: len(list(_broken_soft_rules(traffic, each))))
    return _improve(_relaxed_for(traffic, plan), plan).assignments


def _restore_rules(traffic: Traffic, plan: tuple[Assignment, ...]) -> tuple[Assignment, ...]:
    """Try to put the rules that the plan relaxes back in force, one at a time."""
    failures = 0
    for _ in range(_MAX_RESTORE_ATTEMPTS):
        broken = list(islice(_broken_soft_rules(traffic, plan), failures + 2))
        # The search with every rule in force has failed, so a single broken rule is not retried.
        if len(broken) < 2 or failures == len(broken):
            break
        rule, place = broken[failures]
        stricter = _with_rule_restored(traffic, _relaxed_for(traffic, plan), rule, place)
        if better_plan := _search(stricter, plan).assignments:
            plan = better_plan
        else:
            failures += 1
    return plan


def _broken_soft_rules(traffic: Traffic, plan: Sequence[Assignment]) -> Iterator[tuple[str, int]]:
    """Yield (rule, place of the flight) for each soft rule that is broken, deadlines first."""
    for rule in ("deadline", "mps"):
        for breach in breaches(traffic, plan, waived=RULES.keys() - {rule}):
            yield rule, breach.flight


def _with_rule_restored(strict: Traffic, relaxed: Traffic, rule: str, place: int) -> Traffic:
    """Return `relaxed` with one flight's deadline or range of positions taken from `strict`."""
    if rule == "deadline":
        queue = list(relaxed.queue)
        queue[place] = strict.queue[place]
        return replace(relaxed, queue=tuple(queue))
    positions = list(relaxed.positions or ())
    positions[place] = (strict.positions or ())[place]
    return replace(relaxed, positions=tuple(positions))


def _revert_needless_changes(
    traffic: Traffic, new_plan: Sequence[Assignment], previous_plan: Sequence[Assignment]
) -> tuple[Assignment, ...]:
    """Give flights their previous landings back where that costs nothing, for a stable plan.

    This is a local search over the changed landings, earliest first.
    """
    plan = tuple(new_plan)
    previous = set(previous_plan)
    previous_of = {assignment.place: assignment for assignment in previous_plan}
    changed_places = [
        assignment.place
        for assignment in plan
        if assignment.place in previous_of and assignment not in previous
    ]
    for place in changed_places[:_MAX_REVERT_ATTEMPTS]:
        for candidate in _ways_to_revert(plan, previous_of[place]):
            if (
                len(previous.intersection(candidate)) > len(previous.intersection(plan))
                and _score(traffic, candidate) <= _score(traffic, plan)
                and not broken_rule(traffic, candidate)
            ):
                plan = candidate
    return plan


def _ways_to_revert(
    plan: tuple[Assignment, ...], old: Assignment
) -> Iterator[tuple[Assignment, ...]]:
    """Yield variants of the plan, not yet checked, that may give one flight its `old` landing."""
    position = [assignment.place for assignment in plan].index(old.place)
    new = plan[position]

    # Move this flight alone.
    moved = (*plan[:position], old, *plan[position + 1 :])
    yield tuple(sorted(moved, key=lambda assignment: assignment.time))

    # Swap it with the flight that has taken its landing.
    for other in plan:
        if (other.runway, other.time) == (old.runway, old.time):
            swap = {other.place: old.place, old.place: other.place}
            yield tuple(
                Assignment(swap.get(place, place), runway, time) for place, runway, time in plan
            )

    # Swap its old and new runways, for this flight and all that follow.
    swap = {old.runway: new.runway, new.runway: old.runway}
    rest = (
        Assignment(place, swap.get(runway, runway), time) for place, runway, time in plan[position:]
    )
    yield (*plan[:position], *rest)
