"""The updates of LIVE and simulate, planned so that a recording can replay them."""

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
    """Notes each plan as a fact. A replay takes those, as its search may break ties otherwise."""
    recorded = iter(journal.recorded("plan"))

    def plan(update: Update) -> Revision:
        fact = next(recorded, None)
        revision = fact and _recorded_revision(fact, update, journal)
        if not revision:
            if fact:
                journal.refute("A recorded plan does not hold here, so it was searched again.")
            revision = planner.revise(update)
        assignments = [
            [update.strips[place].number, *booking] for place, *booking in revision.assignments
        ]
        journal.facts.append(
            {"plan": assignments} | ({} if revision.is_forced else {"forced": False})
        )
        return revision

    return plan


def _recorded_revision(fact: Fact, update: Update, journal: Journal) -> Revision | None:
    places = {strip.number: place for place, strip in enumerate(update.strips)}
    try:
        recorded = map(integers, fact["plan"])
        assignments = tuple(
            Assignment(places[number], runway, time) for number, runway, time in recorded
        )
    except (KeyError, TypeError, ValueError):
        return None
    if update.fault(assignments) or any(assignment.time > MAX_NUMBER for assignment in assignments):
        return None
    is_forced = fact.get("forced") is not False
    if is_forced and broken_rule(update.lenient, assignments) and not planner.must_give_way(update):
        journal.mark_unverified("It is unverified that a rule had to be relaxed.")
    elif journal.audit.replans and not _is_as_good(
        update, planner.revise(update).assignments, assignments
    ):
        journal.mark_unverified("A plan keeps the rules, but is unverified: today's would differ.")
    return Revision(assignments, is_forced)


def _is_as_good(update: Update, own: Sequence[Assignment], recorded: Sequence[Assignment]) -> bool:
    if not own or len(own) != len(recorded):
        return len(own) == len(recorded)
    return value_of(update.strict, own) == value_of(update.strict, recorded)
