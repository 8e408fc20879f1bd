"""Narrows "no schedule exists" down to a few flights whose deadlines cannot all be kept."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.problem import Objective
from .pieces import Piece
from .stream import Stream
from .sweep import Tick


def conflicts(stream: Stream, tick: Tick) -> Iterator[list[int]]:
    """Ever shorter lists of places in the queue. `stream` must be known to have no schedule."""
    # Labels that carry no delay dominate far more of their rivals.
    stream = replace(stream, objective=Objective.LLT)
    first, end, due = 0, len(stream.arrivals), stream.deadlines

    def is_hopeless(first: int, end: int, places: list[int]) -> bool:
        part, kept = stream.part(first, end), set(places)
        arrivals = tuple(
            each if place in kept else each._replace(latest=None)
            for place, each in enumerate(part.arrivals, first)
        )
        piece = Piece(replace(part, arrivals=arrivals))
        piece.settle(tick, enough=part.horizon)
        return piece.is_hopeless

    for step in _halvings(end - first):
        if end - step > first and is_hopeless(first, end - step, due):
            end -= step
            yield (due := [place for place in due if place < end])
    for step in _halvings(end - first):
        if first + step < end and is_hopeless(first + step, end, due):
            first += step
            yield (due := [place for place in due if place >= first])
    for step in _halvings(len(due)):
        for at in reversed(range(0, len(due), step)):
            fewer = due[:at] + due[at + step :]
            if fewer and is_hopeless(first, end, fewer):
                yield (due := fewer)


def _halvings(count: int) -> list[int]:
    return [2**power for power in reversed(range(count.bit_length()))]
