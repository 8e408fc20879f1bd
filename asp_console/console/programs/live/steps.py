"""The orders about the run itself: on, back, show and save."""

from dataclasses import replace

from ....commands.framework import saving
from ....commands.framework.result import Result
from ....formats.text import user_path
from ....model.errors import InputError, counted, quote
from ....solvers.replanning.clock import advanced, finished
from ....solvers.replanning.outcome import outcome_of
from ....views.blocks import Text
from ....views.ladder import state_of
from ....views.plots import runways_plot
from ....views.schedules import ScheduleView
from ...session import EndProgram
from .position import Position


def advance(position: Position, words: list[str]) -> None:
    situation = position.situation
    if words and words[0].upper() != "END":
        time = position.time(words[0])
        if time <= situation.now:
            raise InputError(
                f"It is {position.moment(situation.now)} already. Give a later time, or +SECONDS "
                "from now. UNDO goes back."
            )
        after = advanced(situation, time, position.planner)
    elif situation.next_event is None:
        cause = "Every flight is holding. OPEN a runway" if situation.active else "ADD a flight"
        raise InputError(f"There is no next event. {cause}, or type END.")
    elif words:
        after = finished(situation, position.planner)
    else:
        after = advanced(situation, situation.next_event, position.planner)
    position.step("ADVANCE", after)


def undo(position: Position, words: list[str]) -> None:
    if not position.history:
        raise InputError("There is nothing to undo. END returns to READY.")
    undone = position.situation
    order, position.situation = position.history.pop()
    # Counted from a later moment, the flights that are back in the air would show as new.
    before = undone if undone.now == position.situation.now else position.situation
    position.show(before, Text(f"Undone: {order}."))


def show(position: Position, words: list[str]) -> None:
    position.session.page_output()
    before = position.history[-1][1] if position.history else position.situation
    position.show(before, whole=True)


def end(position: Position, words: list[str]) -> None:
    raise EndProgram


def save(position: Position, words: list[str]) -> None:
    session, situation, name = position.session, position.situation, words[0]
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
    view = ScheduleView(outcome.traffic, outcome.schedule(), position.listed.label)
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
    arguments = position.request.arguments
    options = arguments.options | {option: name}
    request = replace(
        position.request, arguments=arguments._replace(options=options), journal=session.journal
    )
    for remark in saving.save(saving.chosen_targets(request), request, result).remarks:
        session.remark(remark.replace(f"--{option}", "SAVE"))
    if holding := len(situation.active) - len(situation.planned):
        session.notify(f"The plan lacks the {counted(holding, 'flight')} that must hold.")
