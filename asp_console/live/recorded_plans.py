"""The updates of LIVE and simulate, planned so that a recording can replay them."""

from collections.abc import Sequence

from ..common.limits import MAX_NUMBER
from ..flights.model.checker import broken_rule
from ..flights.model.traffic import Slot, value_of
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
        slots = [[update.strips[place].number, *booking] for place, *booking in revision.slots]
        journal.facts.append({"plan": slots} | ({} if revision.is_forced else {"forced": False}))
        return revision

    return plan


def _recorded_revision(fact: Fact, update: Update, journal: Journal) -> Revision | None:
    places = {strip.number: place for place, strip in enumerate(update.strips)}
    try:
        recorded = map(integers, fact["plan"])
        slots = tuple(Slot(places[number], runway, time) for number, runway, time in recorded)
    except (KeyError, TypeError, ValueError):
        return None
    if update.fault(slots) or any(slot.time > MAX_NUMBER for slot in slots):
        return None
    is_forced = fact.get("forced") is not False
    if is_forced and broken_rule(update.lenient, slots) and not planner.must_give_way(update):
        journal.doubt("It is unverified that a rule had to be relaxed.")
    elif journal.audit.replans and not _is_as_good(update, planner.revise(update).slots, slots):
        journal.doubt("A plan keeps the rules, but is unverified: today's would differ.")
    return Revision(slots, is_forced)


def _is_as_good(update: Update, own: Sequence[Slot], recorded: Sequence[Slot]) -> bool:
    if not own or len(own) != len(recorded):
        return len(own) == len(recorded)
    return value_of(update.strict, own) == value_of(update.strict, recorded)
