"""What SAVE writes."""

from dataclasses import replace

from ....commands.framework import saving
from ....commands.framework.result import Result
from ....formats.text import user_path
from ....model.errors import InputError, counted, quote
from ....solvers.replanning.review import outcome_of
from ....views.ladder import state_of
from ....views.plots import runways_plot
from ....views.schedules import ScheduleView
from .state import Run


def save_plan(run: Run, name: str) -> None:
    session, situation = run.session, run.situation
    option = saving.option_for(user_path(name))
    if option is None:
        raise InputError(
            f"The ending of {quote(name)} does not say what to write. End the name with .csv or "
            ".json, or for a drawing with .svg, .png or .pdf."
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
    arguments = run.request.arguments
    options = arguments.options | {option: name}
    request = replace(
        run.request, arguments=arguments._replace(options=options), journal=session.journal
    )
    for remark in saving.save(saving.chosen_targets(request), request, result).remarks:
        session.remark(remark.replace(f"--{option}", "SAVE"))
    if holding := len(situation.active) - len(situation.planned):
        session.notify(f"The plan lacks the {counted(holding, 'flight')} that must hold.")
