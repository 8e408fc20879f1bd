"""Results as Python gets them: they show, plot and save themselves as the commands do."""

import os
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..formats.text import printable, reason, user_path, write_atomically
from ..model.errors import InputError, quote
from ..model.schedule import Schedule, rated_schedule, slots_of
from ..views.export import csv_file, html_page, json_file, xlsx_file
from ..views.flight_studies import ListView
from ..views.plots import Drawing
from ..views.plots.day import plot_of
from ..views.schedules import ScheduleView
from ..views.words import FIRST_COME
from .settings import Settings
from .sources import warned


class ViewPresenter:
    def __init__(self, view: ListView, settings: Settings) -> None:
        """`settings` name the files that were read, which are never replaced."""
        self._view = view
        named = (x for x in (settings.matrix, settings.flights) if isinstance(x, str | os.PathLike))
        self._inputs = {os.path.realpath(user_path(os.fsdecode(name))) for name in named}

    def text(self) -> str:
        return "\n".join(map(printable, self._view.answer()))

    def html(self) -> str:
        return html_page(self._view.answer(), self._view.tables())

    def figure(self) -> Any:
        drawing = self._drawing()
        from ..views.plots.canvas import drawn

        with warned(calls_between=1) as notify:
            return drawn(drawing, notify)

    def _drawing(self) -> Drawing:
        if not find_spec("matplotlib"):
            raise InputError(
                "A plot needs matplotlib. Install it: python -m pip install matplotlib"
            )
        if drawing := plot_of(self._view):
            return drawing
        raise InputError("There is no schedule to draw. Print the result to see why.")

    def save(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"Expected a file's path, not {quote(path)}.")
        target = user_path(os.fsdecode(path))
        if os.path.realpath(target) in self._inputs:
            raise InputError(f"{quote(target)} is this result's input. Give another name.")
        if not (contents := self._contents(target)):
            raise InputError("There is no schedule to write. A .json file would say why.")
        try:
            write_atomically(target, contents)
        except OSError as error:
            raise InputError(
                f"Cannot write {quote(target)}: {reason(error)}. Give another name."
            ) from None

    def _contents(self, target: Path) -> bytes:
        view = self._view
        match form := target.suffix.lower().removeprefix("."):
            case "csv":
                return view.csv() if isinstance(view, ScheduleView) else csv_file(view.sheet())
            case "xlsx":
                return view.xlsx() if isinstance(view, ScheduleView) else xlsx_file(view.sheet())
            case "json":
                return json_file(view.data())
            case "svg" | "png" | "pdf":
                drawing = self._drawing()
                from ..views.plots.canvas import render

                with warned(calls_between=2) as notify:
                    return render(drawing, form, notify)
        raise InputError(
            f"The ending of {quote(target)} does not say what to write. End the name with .csv, "
            ".xlsx, .json, .svg, .png or .pdf."
        )


def public_schedule(view: ScheduleView, settings: Settings) -> Schedule:
    """The view's schedule with its clock times, its hours and first come, first served."""

    def completed(view: ScheduleView, fcfs: Schedule | None) -> Schedule:
        landings, label = view.schedule.landings, view.label
        if label:
            landings = tuple(replace(each, clock=label(each.time)) for each in landings)
        whole = replace(view.schedule, landings=landings, fcfs=fcfs, hours=view.hours())
        return whole.presented_by(ViewPresenter(view, settings))

    if not view.fcfs:
        return completed(view, None)
    fcfs = rated_schedule(view.traffic, slots_of(view.fcfs), view.schedule.bound)
    return completed(view, completed(replace(view, schedule=fcfs, name=FIRST_COME), None))
