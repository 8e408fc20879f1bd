"""A schedule or a plan, read back from the lines that printed it.

Format 1 recorded no order, and a later search may break ties another way. What is read here may
be anyone's work: the caller checks it.
"""

import json
import re
from collections.abc import Sequence
from typing import Any

from ...common.files.text import ascii_only
from ..model.traffic import Assignment, Traffic

_NUMBER = r"[+-]?\d{1,30}"
# The end of a row of SCHEDULE, in a table or in CSV: runway, time, delay and shift.
_SCHEDULE_ROW = rf"[ ,](\d{{1,3}})(?: +|,)[^ ,]+(?: +|,)({_NUMBER})(?: +|,)({_NUMBER})$"
_CONFLICT = (
    r"No schedule exists[^:]*: (?:the deadline of )?(.*?)(?: and (\d{1,9}) more)? "
    r"(?:cannot all|cannot land|is before its eta)"
)
_PLAN_ROW = rf"^(\d{{1,3}}),(\d{{1,3}}),({_NUMBER}),{_NUMBER}$"
_STAGE = rf"STAGE +\d+ FROM +\d+ TO +(\d{{1,3}}) .* SUBT1= +({_NUMBER}) "
_MALFORMED = (StopIteration, ValueError, TypeError, LookupError, OverflowError, RecursionError)

# (time, runway from 1, category)
PrintedLanding = tuple[int, int, int]


def _json(lines: Sequence[str]) -> Any:
    return json.loads("\n".join(lines[lines.index("{") : lines.index("}") + 1]))


def _rows(pattern: str, lines: Sequence[str]) -> list[list[int]]:
    found = (re.search(pattern, line) for line in lines)
    return [list(map(int, row.groups())) for row in found if row]


def printed_assignments(lines: Sequence[str], traffic: Traffic) -> tuple[Assignment, ...]:
    """A row's shift tells which flight it is, and its delay when that lands."""
    try:
        if "{" in lines:
            keys = "runway", "delay", "shift"
            rows = [[int(each[key]) for key in keys] for each in _json(lines)["landings"]]
        else:
            rows = _rows(_SCHEDULE_ROW, lines)
        return tuple(
            Assignment(position + shift, runway, traffic.queue[position + shift].eta + delay)
            for position, (runway, delay, shift) in enumerate(rows)
        )
    except _MALFORMED:
        return ()


def printed_conflict(lines: Sequence[str], traffic: Traffic) -> tuple[int, ...]:
    """The places of the flights that were said not to fit. Those left unnamed are the next due."""
    try:
        if "{" in lines:
            told, unnamed = ", ".join(map(ascii_only, _json(lines)["unfitted"])), 0
        else:
            found = next(filter(None, (re.search(_CONFLICT, line) for line in lines)))
            told, unnamed = found[1], int(found[2] or 0)
    except _MALFORMED:
        return ()
    places, untold = [], told + ", "
    for place, flight in enumerate(traffic.queue):
        name = ascii_only(flight.name) + ", "
        if flight.latest is not None and untold.startswith(name):
            places.append(place)
            untold = untold.removeprefix(name)
        elif flight.latest is not None and unnamed and not untold:
            places.append(place)
            unnamed -= 1
    return () if untold else tuple(places)


def printed_plan(lines: Sequence[str], queue: Sequence[int]) -> list[PrintedLanding]:
    """The landings of SOLVE on several runways, in their one order."""
    try:
        if "{" in lines:
            data = _json(lines)
            runways = [
                [(int(t), int(x)) for t, x in zip(each["times"], each["sequence"], strict=True)]
                for each in data["runways"]
            ]
            order = [queue[position + shift] for position, shift in enumerate(data["shifts"])]
            return _merged(runways, order)
        rows = [(time, runway, x) for x, runway, time in _rows(_PLAN_ROW, lines)]
        return rows or _merged(*_traces(lines))
    except _MALFORMED:
        return []


def _traces(lines: Sequence[str]) -> tuple[list[list[tuple[int, int]]], list[int]]:
    runways: list[list[tuple[int, int]]] = []
    order: list[int] = []
    for line in lines:
        if line.startswith("START FROM"):
            runways.append([])
        elif stage := re.match(_STAGE, line):
            runways[-1].append((int(stage[2]), int(stage[1])))
        elif line.startswith("OPTIMAL SEQUENCE"):
            # The zeroth landing stands before the order, and the time and the cost after it.
            order = list(map(int, line.partition(":")[2].split()[1:-2]))
    return runways, order


def _merged(
    runways: Sequence[Sequence[tuple[int, int]]], order: Sequence[int]
) -> list[PrintedLanding]:
    """Each runway has (time, category) pairs; `order` has the categories of all, in turn."""
    landed = [0] * len(runways)
    landings = []
    for category in order:
        time, runway = min(
            (pairs[landed[n]][0], n)
            for n, pairs in enumerate(runways)
            if landed[n] < len(pairs) and pairs[landed[n]][1] == category
        )
        landed[runway] += 1
        landings.append((time, runway + 1, category))
    return landings
