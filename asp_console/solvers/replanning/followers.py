"""Allows for the traffic that is not known yet, without looking at it.

The best plan for the known flights alone leaves the slow ones to the last, and the flights that
come next pay for that. So the search also lands a stand-in for them behind all the others.
"""

from dataclasses import replace
from statistics import mode

from ...model.flights import Movement
from ...model.situation import Situation
from ...model.traffic import Goal, Traffic

# Until so many flights have landed there is no sign of a stream, and none is expected.
_STREAM = 20


def stand_ins(situation: Situation) -> tuple[Movement, ...]:
    """One for each open runway: of the commonest category, and due at the end of the look-ahead.

    Together they weigh as much as the flights in the air, since a longer queue lasts longer.
    """
    if len(situation.landed) < _STREAM or situation.objective is Goal.LLT:
        return ()
    flights = [strip.flight for strip in situation.active]
    runways = frozenset(situation.airport.runways) - dict(situation.shut).keys()
    row, eta = mode(flight.row for flight in flights), situation.now + situation.look_ahead

    def stand_in(share: list[Movement]) -> Movement:
        passengers, cost = sum(f.passengers for f in share), sum(f.late_cost for f in share)
        return Movement("", row, row, "arrival", eta, eta, None, passengers, 0, cost, runways)

    # The flights are dealt out in turn, which keeps the costs exact where dividing would not.
    return tuple(stand_in(flights[first :: len(runways)]) for first in range(len(runways)))


def with_followers(traffic: Traffic, followers: tuple[Movement, ...]) -> Traffic:
    """They take the last positions and have no deadline, so they make no plan impossible."""
    if not followers:
        return traffic
    count = len(traffic.queue)
    own = traffic.positions or ((0, count - 1),) * count
    positions = [(first, min(last, count - 1)) for first, last in own]
    positions += [(count + n, count + n) for n in range(len(followers))]
    return replace(traffic, queue=traffic.queue + followers, positions=tuple(positions))
