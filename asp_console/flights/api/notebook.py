"""Connects the results of the Python API to the views, so they can be shown, plotted and saved."""

import os
from dataclasses import replace
from functools import partial
from typing import Any

from ...common.api.results import FORMS, Result, Target, require_matplotlib
from ...common.api.sources import PROGRAM_GUARD, notes_as_warnings
from ...common.errors import InputError, quote
from ...common.files.text import printable, user_path
from ...common.views.assumptions import Assumptions
from ...common.views.export import html_page
from ...common.views.words import FCFS_NAME
from ..model.schedule import Schedule, rated_schedule
from ..views.capacity import CapacityView
from ..views.comparisons import ListView
from ..views.figures import plot_of
from ..views.hours import hours_of
from ..views.schedules import ScheduleView
from .case import Case
from .submissions import ListedLandings


class ViewPresenter:
    """The `Presenter` of a result: it renders a view as the commands would."""

    def __init__(
        self, view: ListView | CapacityView, case: Case[Any], assumptions: Assumptions | None = None
    ) -> None:
        """Present a view. The assumptions are those of the case, unless others are given."""
        self._view = view
        self._assumptions = assumptions or case.assumptions
        self._inputs = case.caller.files.inputs

    def text(self) -> str:
        return "\n".join(map(printable, self._view.answer()))

    def html(self) -> str:
        return html_page(self._view.answer(), self._view.tables())

    def figure(self) -> Any:
        require_matplotlib("plot()")
        from ...common.plots.canvas import new_figure

        drawing = self._result().figure
        if not drawing:
            raise InputError("There is no schedule to draw. Print the result to see why.")
        with notes_as_warnings(calls_between=1) as notify:
            return new_figure(drawing, notify)

    def save(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"Expected a file's path, not {quote(path)}.")
        objection = partial(PROGRAM_GUARD.reason_not_to_overwrite, own_inputs=self._inputs)
        target = Target(user_path(os.fsdecode(path)), "save()", objection)
        target.check_ending(path, FORMS["output"] + FORMS["plot"])
        with notes_as_warnings(calls_between=1) as notify:
            if not target.write(self._result(), notify):
                raise InputError("There is no schedule to write. A .json file would say why.")
        PROGRAM_GUARD.note_written(target.path)

    def _result(self) -> Result:
        """Return the view in every form in which it can be saved."""
        view = self._view
        csv, xlsx = (view.csv, view.xlsx) if isinstance(view, ScheduleView) else (None, None)
        return Result(
            data=view.data,
            sheet=view.sheet,
            figure=plot_of(view),
            csv=csv,
            xlsx=xlsx,
            assumptions=self._assumptions,
        )


def public_schedule(
    view: ScheduleView, case: Case[Any], assumptions: Assumptions | None = None
) -> Schedule:
    """Return a view's schedule as the API gives it: with clock times, hours and FCFS added."""
    landings = view.schedule.landings
    if label := view.label:
        landings = tuple(replace(landing, clock=label(landing.time)) for landing in landings)
    fcfs = None
    # The FCFS schedule has no `fcfs` of its own, which ends the recursion.
    if view.fcfs.landings and view.name != FCFS_NAME:
        rated = rated_schedule(view.traffic, view.fcfs.assignments, view.schedule.bound)
        fcfs_view = ScheduleView(rated, view.fcfs, view.listed, FCFS_NAME)
        fcfs = public_schedule(fcfs_view, case, assumptions)
    complete = replace(
        view.schedule,
        landings=ListedLandings.of(landings, view.listed),
        fcfs=fcfs,
        hours=hours_of(view),
    )
    return complete.presented_by(ViewPresenter(view, case, assumptions))
