"""The plan as SAVE writes it."""

from dataclasses import replace
from pathlib import Path

from ....commands.framework import saving
from ....commands.framework.result import Result
from ....model.errors import InputError, counted, quote
from ....solvers.replanning.review import outcome_of
from ....views.ladder import state_of
from ....views.plots import runways_plot
from ....views.schedules import ScheduleView
from .state import Run


def save_plan(run: Run, path: Path) -> None:
    session, situation = run.session, run.situation
    option = saving.option_for(path)
    if option is None:
        raise InputError(
            f"The ending of {quote(path)} does not say what to write. End the name with .txt for "
            "the run, .csv, .xlsx or .json for its plan, or .svg, .png or .pdf for a drawing."
        )
    strips = [*situation.landed, *situation.planned]
    if not strips:
        raise InputError("There is no plan to save yet. ADD a flight, or OPEN a runway.")
    outcome = outcome_of(situation)
    view = ScheduleView(outcome.traffic, outcome.schedule(), run.listed.label)
    states = [state_of(situation, strip) or "free" for strip in strips]
    sheet, data = view.sheet(), view.data()
    rows = [[*row, state] for row, state in zip(sheet.rows, states, strict=True)]
    for landing, state in zip(data["landings"], states, strict=True):
        landing["state"] = state
    result = Result(
        data={
            "now": view.time(situation.now),
            "updates": situation.updates,
            "moves": situation.moves,
        }
        | data,
        sheet=sheet._replace(columns=[*sheet.columns, "state"], rows=rows),
        figure=runways_plot(lambda: {f"Plan at {view.moment(situation.now)}": view.chart()}),
    )
    # The request that began the run tells which files were its input, and so must stay.
    request = replace(run.request, journal=session.journal)
    for remark in saving.save([saving.Target(option, path, "SAVE")], request, result).remarks:
        session.remark(remark)
    if holding := len(situation.holding):
        session.notify(f"The plan lacks the {counted(holding, 'flight')} that must hold.")
