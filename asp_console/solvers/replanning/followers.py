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
# How many flights follow for each that is in the air. The busier it is, the longer a queue lasts.
_FOLLOWERS_PER_FLIGHT = 1


def stand_ins(situation: Situation) -> tuple[Movement, ...]:
    """One for each open runway: of the commonest category, and due at the end of the look-ahead."""
    flights = [strip.flight for strip in situation.active]
    if len(situation.landed) < _STREAM or situation.objective is Goal.LLT:
        return ()
    runways = [r for r in situation.airport.runways if r not in dict(situation.shut)]
    row, eta = mode(flight.row for flight in flights), situation.now + situation.look_ahead
    # Each runway's share is every so-manyth flight, which keeps the costs exact.
    shares = [flights[first :: len(runways)] for first in range(len(runways))]
    return tuple(
        Movement(
            "",
            row,
            row,
            "arrival",
            eta,
            eta,
            None,
            _FOLLOWERS_PER_FLIGHT * sum(flight.passengers for flight in share),
            0,
            _FOLLOWERS_PER_FLIGHT * sum(flight.late_cost for flight in share),
            frozenset(runways),
        )
        for share in shares
    )


def with_followers(traffic: Traffic, followers: tuple[Movement, ...]) -> Traffic:
    """They take the last positions and have no deadline, so they make no plan impossible."""
    if not followers:
        return traffic
    count = len(traffic.queue)
    own = traffic.positions or ((0, count - 1),) * count
    positions = [(first, min(last, count - 1)) for first, last in own]
    positions += [(count + n, count + n) for n in range(len(followers))]
    return replace(traffic, queue=traffic.queue + followers, positions=tuple(positions))
