"""Reads a schedule or a plan back from the output that printed it.

Transcripts of format 1, and output saved from a pipe, have no record of the landing order apart
from their printed lines. A replay needs that order, because today's search may choose another of
several equally good schedules.

Anyone can edit a transcript, so the caller must check what is read here. Output that cannot be
read gives an empty result.
"""

import json
import re
from collections.abc import Sequence
from typing import Any

from ...common.files.text import ascii_only
from ..model.traffic import Assignment, Traffic

_NUMBER = r"[+-]?\d{1,30}"
# The end of a row of SCHEDULE, in a table or in CSV. Captures runway, delay and shift.
_SCHEDULE_ROW = rf"[ ,](\d{{1,3}})(?: +|,)[^ ,]+(?: +|,)({_NUMBER})(?: +|,)({_NUMBER})$"
# Format 1's verdict of infeasibility. Captures the flights' names, and how many more there are.
_CONFLICT = (
    r"No schedule exists[^:]*: (?:the deadline of )?(.*?)(?: and (\d{1,9}) more)? "
    r"(?:cannot all|cannot land|is before its eta)"
)
# A row of SOLVE's CSV. Captures category, runway and time.
_PLAN_ROW = rf"^(\d{{1,3}}),(\d{{1,3}}),({_NUMBER}),{_NUMBER}$"
# A line of the 1978 trace. Captures the category that lands, and its time.
_STAGE = rf"STAGE +\d+ FROM +\d+ TO +(\d{{1,3}}) .* SUBT1= +({_NUMBER}) "
# The errors that reading malformed output can raise.
_MALFORMED = (StopIteration, ValueError, TypeError, LookupError, OverflowError, RecursionError)

# (time, runway from 1, category)
PrintedLanding = tuple[int, int, int]


def _json(lines: Sequence[str]) -> Any:
    """Parse the first indented JSON object in the output."""
    return json.loads("\n".join(lines[lines.index("{") : lines.index("}") + 1]))


def _rows(pattern: str, lines: Sequence[str]) -> list[list[int]]:
    """Return the numbers that the pattern captures in each line that matches."""
    matches = (re.search(pattern, line) for line in lines)
    return [list(map(int, match.groups())) for match in matches if match]


def printed_assignments(lines: Sequence[str], traffic: Traffic) -> tuple[Assignment, ...]:
    """Read the schedule from the table, CSV or JSON of SCHEDULE.

    A row's position and shift identify its flight, and its delay gives the landing time. So
    neither names nor clock times need to be parsed.
    """
    try:
        if "{" in lines:
            keys = "runway", "delay", "shift"
            rows = [[int(landing[key]) for key in keys] for landing in _json(lines)["landings"]]
        else:
            rows = _rows(_SCHEDULE_ROW, lines)
        assignments = []
        for position, (runway, delay, shift) in enumerate(rows):
            place = position + shift
            assignments.append(Assignment(place, runway, traffic.queue[place].eta + delay))
    except _MALFORMED:
        return ()
    return tuple(assignments)


def printed_conflict(lines: Sequence[str], traffic: Traffic) -> tuple[int, ...]:
    """Return the queue places of the flights whose deadlines the output says cannot all be kept.

    If the output ends its names with "and N more", those are taken to be the next N flights of the
    queue that have a deadline.
    """
    try:
        if "{" in lines:
            names = ", ".join(map(ascii_only, _json(lines)["unfitted"]))
            unnamed_count = 0
        else:
            matches = (re.search(_CONFLICT, line) for line in lines)
            verdict = next(match for match in matches if match)
            names = verdict[1]
            unnamed_count = int(verdict[2] or 0)
    except _MALFORMED:
        return ()

    # A name may contain a comma, so the text is matched against the queue instead of being split.
    unmatched = names + ", "
    places = []
    for place, flight in enumerate(traffic.queue):
        if flight.latest is None:
            continue
        name = ascii_only(flight.name) + ", "
        if unmatched.startswith(name):
            places.append(place)
            unmatched = unmatched.removeprefix(name)
        elif unnamed_count and not unmatched:
            places.append(place)
            unnamed_count -= 1
    return () if unmatched else tuple(places)


def printed_plan(lines: Sequence[str], queue: Sequence[int]) -> list[PrintedLanding]:
    """Read the landings of all runways, in landing order, from SOLVE's JSON, CSV or traces."""
    try:
        if "{" in lines:
            data = _json(lines)
            runways = []
            for runway in data["runways"]:
                pairs = zip(runway["times"], runway["sequence"], strict=True)
                runways.append([(int(time), int(category)) for time, category in pairs])
            order = [queue[position + shift] for position, shift in enumerate(data["shifts"])]
            return _merge_runways(runways, order)
        if rows := _rows(_PLAN_ROW, lines):
            return [(time, runway, category) for category, runway, time in rows]
        return _merge_runways(*_read_traces(lines))
    except _MALFORMED:
        return []


def _read_traces(lines: Sequence[str]) -> tuple[list[list[tuple[int, int]]], list[int]]:
    """Return each runway's (time, category) pairs, and the categories in overall landing order."""
    runways: list[list[tuple[int, int]]] = []
    order: list[int] = []
    for line in lines:
        if line.startswith("START FROM"):
            runways.append([])
        elif stage := re.match(_STAGE, line):
            category, time = map(int, stage.groups())
            runways[-1].append((time, category))
        elif line.startswith("OPTIMAL SEQUENCE"):
            # The line lists the zeroth landing, then the order, then the time and the cost.
            numbers = line.partition(":")[2].split()
            order = list(map(int, numbers[1:-2]))
    return runways, order


def _merge_runways(
    runways: Sequence[Sequence[tuple[int, int]]], order: Sequence[int]
) -> list[PrintedLanding]:
    """Merge the runways' (time, category) pairs into one list whose categories follow `order`."""
    next_index = [0] * len(runways)
    landings = []
    for category in order:
        candidates = []
        for runway, pairs in enumerate(runways):
            if next_index[runway] < len(pairs):
                next_time, next_category = pairs[next_index[runway]]
                if next_category == category:
                    candidates.append((next_time, runway))
        time, runway = min(candidates)
        next_index[runway] += 1
        landings.append((time, runway + 1, category))
    return landings
