"""What LIVE and simulate share: two options, and updates that a recording can replay."""

from typing import TYPE_CHECKING

from ...api.simulation import opening
from ...formats.transcript import Fact
from ...model.checker import broken_rule
from ...model.findings import Slot
from ...model.limits import MAX_NUMBER
from ...model.situation import DEFAULT_FREEZE, DEFAULT_LOOK_AHEAD, Situation
from ...model.traffic import Traffic
from .declaration import Option
from .flight_options import FLIGHT_OPTIONS
from .journal import Journal
from .request import Request
from .search_facts import integers
from .values import parse_seconds

if TYPE_CHECKING:
    from ...solvers.replanning.update import Planner, Revision, Update

LIVE_OPTIONS = (
    Option(
        "look-ahead",
        "SECONDS",
        f"how long before its eta a flight becomes known ({DEFAULT_LOOK_AHEAD})",
    ),
    Option(
        "freeze",
        "SECONDS",
        f"how long before a landing its time and runway stop changing ({DEFAULT_FREEZE})",
    ),
    *(
        option._replace(help=f"{option.help} (always so here)")
        if option.name == "overtake"
        else option
        for option in FLIGHT_OPTIONS
    ),
)


def given_opening(request: Request, traffic: Traffic) -> Situation:
    def seconds(name: str, default: int) -> int:
        given = request.option(name, parse_seconds)
        return default if given is None else given

    look_ahead = seconds("look-ahead", DEFAULT_LOOK_AHEAD)
    return opening(traffic, look_ahead, seconds("freeze", DEFAULT_FREEZE), request.notify)


def recorded_planner(journal: Journal) -> "Planner":
    """Notes each plan as a fact. A replay takes those, as its search may break ties otherwise."""
    from ...solvers.replanning.planner import revise

    recorded = iter(journal.recorded("plan"))

    def plan(update: "Update") -> "Revision":
        fact = next(recorded, None)
        revision = fact and _recorded_revision(fact, update, journal)
        if not revision:
            if fact:
                journal.doubt("A recorded plan does not hold here, so it was searched again.")
            revision = revise(update)
        slots = [[update.strips[place].number, *booking] for place, *booking in revision.slots]
        journal.facts.append({"plan": slots} | ({} if revision.is_forced else {"forced": False}))
        return revision

    return plan


def _recorded_revision(fact: Fact, update: "Update", journal: Journal) -> "Revision | None":
    from ...solvers.replanning.planner import must_give_way
    from ...solvers.replanning.update import Revision

    places = {strip.number: place for place, strip in enumerate(update.strips)}
    try:
        recorded = map(integers, fact["plan"])
        slots = tuple(Slot(places[number], runway, time) for number, runway, time in recorded)
    except (KeyError, TypeError, ValueError):
        return None
    if update.fault(slots) or slots[-1].time > MAX_NUMBER:
        return None
    is_forced = fact.get("forced") is not False
    if is_forced and broken_rule(update.lenient, slots) and not must_give_way(update):
        journal.doubt("It is only the recording's word that a rule had to give way.")
    return Revision(slots, is_forced)
