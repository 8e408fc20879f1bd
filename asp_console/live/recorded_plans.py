"""Records the plans of LIVE and `simulate` in the transcript, and reads them back in a replay.

Another release may choose differently among equally good plans, and the rest of the run would then
differ too. So each plan is stored as a *fact* (a line of data in the transcript), and a replay uses
the stored plan after checking it. The fact is {"plan": [[strip number, runway, time], ...]}, with
"forced": false added if `Revision.is_forced` is false.
"""

from collections.abc import Sequence

from ..common.limits import MAX_NUMBER
from ..flights.model.checker import broken_rule
from ..flights.model.traffic import Assignment, value_of
from ..flights.replay.searches import integers
from ..recording.journal import Journal
from ..recording.transcript import Fact
from .replanning import planner
from .replanning.update import Planner, Revision, Update


def recorded_planner(journal: Journal) -> Planner:
    """Return a planner that records each plan, and in a replay reuses the recorded plans."""
    recorded_facts = iter(journal.recorded("plan"))

    def plan(update: Update) -> Revision:
        revision = None
        if fact := next(recorded_facts, None):
            revision = _recorded_revision(fact, update, journal)
            if revision is None:
                journal.refute("A recorded plan does not hold here, so it was searched again.")
        if revision is None:
            revision = planner.revise(update)
        journal.facts.append(_plan_fact(update, revision))
        return revision

    return plan


def _plan_fact(update: Update, revision: Revision) -> Fact:
    """Return the fact that records this plan."""
    rows = [
        [update.strips[place].number, runway, time] for place, runway, time in revision.assignments
    ]
    return {"plan": rows} if revision.is_forced else {"plan": rows, "forced": False}


def _recorded_revision(fact: Fact, update: Update, journal: Journal) -> Revision | None:
    """Return the recorded plan, or None if it is malformed or breaks a hard rule.

    A valid plan is marked as unverified if today's planner cannot confirm that a rule had to be
    relaxed or, in a check that plans again, reaches another value.
    """
    place_of = {strip.number: place for place, strip in enumerate(update.strips)}
    try:
        rows = map(integers, fact["plan"])
        assignments = tuple(
            Assignment(place_of[number], runway, time) for number, runway, time in rows
        )
    except (KeyError, TypeError, ValueError):
        return None
    if update.broken_hard_rule(assignments):
        return None
    if any(assignment.time > MAX_NUMBER for assignment in assignments):
        return None

    is_forced = fact.get("forced") is not False
    claims_infeasibility = is_forced and broken_rule(update.lenient, assignments)
    if claims_infeasibility and not planner.is_proved_infeasible(update):
        journal.mark_unverified("It is unverified that a rule had to be relaxed.")
    elif journal.audit.replans:
        todays_plan = planner.revise(update).assignments
        if not _have_same_value(update, todays_plan, assignments):
            journal.mark_unverified(
                "A plan keeps the rules, but is unverified: today's would differ."
            )
    return Revision(assignments, is_forced)


def _have_same_value(
    update: Update, todays_plan: Sequence[Assignment], recorded_plan: Sequence[Assignment]
) -> bool:
    """Return whether two plans land equally many flights, with the same objective value."""
    if len(todays_plan) != len(recorded_plan):
        return False
    if not todays_plan:
        return True
    return value_of(update.strict, todays_plan) == value_of(update.strict, recorded_plan)
