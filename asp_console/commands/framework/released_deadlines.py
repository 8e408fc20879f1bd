"""A deadline before its eta is refused. But the first release answered that no schedule exists,
and its recordings hold that answer."""

from dataclasses import replace

from ...api.settings import Settings
from ...api.traffic import traffic_of
from ...formats.flights import FlightList
from ...model.findings import Findings
from ...model.flights import Flight
from ...model.schedule import checked_schedule
from ...model.stopping import TimeLimit
from ...recording.printed import printed_conflict
from ...views.blocks import Text
from ...views.schedules import ScheduleView
from .request import Request
from .result import FAILED, Result
from .searches import recorded_search


def is_overdue(flight: Flight) -> bool:
    return flight.latest is not None and flight.latest < (flight.eta or 0)


def overdue_result(
    request: Request, listed: FlightList, settings: Settings, limit: TimeLimit
) -> Result:
    """For a list in which some flight is overdue."""
    lifted = [replace(f, latest=None) if is_overdue(f) else f for f in listed.flights]
    others = traffic_of(listed._replace(flights=lifted), settings, request.caller)
    in_queue = sorted(listed.flights, key=lambda flight: flight.eta or 0)
    pairs = zip(others.queue, in_queue, strict=True)
    traffic = replace(others, queue=tuple(each._replace(latest=f.latest) for each, f in pairs))
    overdue = [place for place, flight in enumerate(in_queue) if is_overdue(flight)]
    unfitted = printed_conflict(request.journal.recorded_output, traffic)
    if unfitted and set(unfitted).isdisjoint(overdue):
        # JSON named a conflict among the other flights, which needs its own proof.
        unfitted = recorded_search(request, others, limit).unfitted
    found = checked_schedule(traffic, Findings((), None, unfitted or (overdue[0],)))
    view = ScheduleView(traffic, found, listed.label)
    claim = (
        f"No schedule exists: the deadline of {in_queue[overdue[0]].name} is before its eta. "
        "Correct one of them."
    )
    return Result([Text(claim, "bold red")], view.data, view.sheet, status=FAILED, caveat=claim)
