"""From flights to a schedule: sets the search up, runs it against the clock, and reads it off."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ...model.errors import InputError
from ...model.flights import Traffic
from ...model.progress import report_progress
from ...model.schedule import Landing, Schedule
from .conflict import conflicts
from .pieces import Piece
from .stream import Arrival, Order, Stream, Timed


class Findings(NamedTuple):
    """The best order, a bound, and the places of flights that cannot all be fitted."""

    order: Order
    bound: int
    unfitted: Sequence[int]


class _TimeUpError(Exception):
    pass


class Scheduler:
    """`findings` hold whenever the search stops. Its own times count from the first eta."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic, self._origin = traffic, traffic.first_eta
        self._places = _places(traffic)
        self._stream = self._stream_of(self._places)
        self._stream.check_size()
        self._piece = Piece(self._stream)
        self._unfitted: Sequence[int] = ()
        self.has_finished = False

    def _stream_of(self, places: Sequence[int]) -> Stream:
        traffic, origin = self._traffic, self._origin
        arrivals = []
        for place in places:
            flight, category = traffic.queue[place], traffic.categories[place] - 1
            eta = (flight.eta or 0) - origin
            latest = None if flight.latest is None else max(flight.latest - origin, -1)
            arrivals.append(Arrival(category, eta, latest, traffic.passengers[place]))
        return Stream.of(
            traffic.matrix, arrivals, traffic.starts, traffic.objective, traffic.mps, origin
        )

    def search(self, seconds: float) -> None:
        if not seconds > 0:
            raise InputError("The time limit must be above 0. Give seconds, as in 10.")
        begun = time.monotonic()

        def tick(_: int) -> None:
            spent = time.monotonic() - begun
            if spent > seconds:
                raise _TimeUpError
            report_progress(spent, seconds)

        with suppress(_TimeUpError, MemoryError):
            self._piece.settle(tick)
            if self._piece.is_hopeless:
                for places in conflicts(self._stream, tick):
                    self._unfitted = places
            self.has_finished = self._piece.is_settled

    @property
    def findings(self) -> Findings:
        best, bound = self._piece.best, self._piece.bound
        if self._piece.is_hopeless:
            return Findings((), 0, self._unfitted or self._stream.deadlines)
        return Findings(best.order if best.value < math.inf else (), int(bound), ())

    def could_have_found(self, findings: Findings) -> bool:
        """Whether a search that was cut short might have left these. They may be anyone's."""
        order, bound, unfitted = findings
        if not order:
            return all(0 <= place < len(self._places) for place in unfitted)
        return self._stream.allows(order) and bound < self._stream.timed(order).value < math.inf

    def schedule(self, findings: Findings) -> Schedule:
        order, bound, unfitted = findings
        offset = self._origin if self._stream.by_time else 0
        if order:
            timed = self._stream.timed(order)
            value = int(timed.value)
            return Schedule(
                "optimal" if value <= bound else "feasible",
                value + offset,
                min(value, bound) + offset,
                self._landings(timed, self._places),
            )
        if unfitted:
            names = tuple(self._traffic.queue[place].name for place in unfitted)
            return Schedule("infeasible", None, None, unfitted=names)
        return Schedule("unknown", None, bound + offset)

    def first_come(self) -> tuple[Landing, ...]:
        """Each flight in turn on the runway that is free first, whatever the deadlines."""
        places = range(len(self._places))
        return self._landings(self._stream_of(places).first_come(), places)

    def _landings(self, timed: Timed, places: Sequence[int]) -> tuple[Landing, ...]:
        traffic, landings = self._traffic, []
        for position, ((index, runway), at) in enumerate(
            zip(timed.order, timed.times, strict=True)
        ):
            place, at = places[index], at + self._origin
            flight = traffic.queue[place]
            landings.append(
                Landing(
                    flight.name,
                    traffic.categories[place],
                    runway + 1,
                    at,
                    at - (flight.eta or 0),
                    place - position,
                    traffic.passengers[place],
                )
            )
        return tuple(landings)


def _places(traffic: Traffic) -> list[int]:
    """The queue as it is searched. Result 18: if free to, a category lands its fullest first."""
    places = list(range(len(traffic.queue)))
    if traffic.keeps_queue_order:
        return places
    fullest_last: dict[int, list[int]] = {category: [] for category in traffic.categories}
    for place in sorted(places, key=lambda place: (traffic.passengers[place], -place)):
        fullest_last[traffic.categories[place]].append(place)
    return [fullest_last[category].pop() for category in traffic.categories]
