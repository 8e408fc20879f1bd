"""Moved to recording/searches.py."""

from collections.abc import Sequence

from ...model.findings import Findings, Slot
from ...model.plan import Plan
from ...model.stopping import StoppingRule
from ...model.traffic import Traffic
from ...recording import searches
from .request import Request


def recorded_search(
    request: Request, traffic: Traffic, stop: StoppingRule, start: Sequence[Slot] = ()
) -> Findings:
    return searches.recorded_search(request.journal, traffic, stop, start)


def recorded_plan(request: Request, plan: Plan) -> Plan:
    return searches.recorded_plan(request.journal, plan)
