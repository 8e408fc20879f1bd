"""The command `sweep` for a flight list: a schedule for each value of a setting, or many runs.

A sweep that Ctrl-C stopped records which points or runs it finished, so that its replay agrees.
"""

from dataclasses import replace
from functools import partial

from ...common.errors import InputError, quote
from ...common.files.text import Notify
from ...console.framework import DONE, FAILED, Request, Result
from ..api.case import Case
from ..api.scenarios import Study
from ..api.sweep_settings import SweepSettings
from ..replay.searches import search_fact
from ..schedule_solutions import schedule_solutions
from ..views.clock import screen_blocks
from ..views.comparisons import SweepView
from ..views.figures import plot_of
from .given_list import given_case


def sweep_list(request: Request, max_points: int | None) -> Result:
    """Schedule the list for each value. A replay of a single run stops after `max_points`."""
    if request.has("sequence"):
        raise InputError("There are both a flight list and --sequence. Give one of them.")
    settings = SweepSettings(**request.keywords(SweepSettings))
    study = Study(settings, partial(_read_case, request), request.notify)
    if not settings.is_repeated:
        study.solve_once(max_points)
    elif request.journal.is_replay:
        _replay_runs(study, request)
    else:
        _make_runs(study, request)
    if len(study.runs) < settings.run_count:
        request.journal.facts.append({"runs": sorted(study.runs)})

    view = study.view()
    request.journal.solutions += schedule_solutions(*(point.view for point in view.points))
    postscript = []
    if view.unsolved:
        request.journal.facts.append({"points": len(view.points)})
        postscript = [f"Ctrl-C stopped the sweep, so it lacks {_unsolved_text(view)}."]
    return Result(
        partial(screen_blocks, view),
        view.data,
        view.sheet,
        status=DONE if view.solved else FAILED,
        caveat=" ".join(view.caveats()),
        postscript=postscript,
        figure=plot_of(view),
        assumptions=study.assumptions,
    )


def _read_case(request: Request, matrix: str | None, notify: Notify) -> Case[SweepSettings]:
    """Read the list as if `matrix` had been given with --matrix."""
    arguments = request.arguments
    if matrix:
        arguments = arguments._replace(options=arguments.options | {"matrix": matrix})
    return given_case(replace(request, arguments=arguments, notify=notify), SweepSettings)


def _make_runs(study: Study, request: Request) -> None:
    """Make the runs on all cores, and record their searches in the order that a replay takes."""
    study.solve_runs()
    if not request.is_at_ready:
        return
    for run in sorted(study.runs):
        for index, solved in enumerate(study.runs[run]):
            traffic = study.experiment.traffic(run, index)
            request.journal.facts.append(search_fact(traffic, solved.search_result))


def _replay_runs(study: Study, request: Request) -> None:
    """Replay the runs that were recorded as finished, or all of them if Ctrl-C stopped none."""
    runs = range(study.settings.run_count)
    recorded = request.journal.next_recorded("runs").get("runs")
    finished = [run for run in runs if run in recorded] if isinstance(recorded, list) else []
    study.replay_runs(finished or runs)


def _unsolved_text(view: SweepView) -> str:
    """Name the values that were not searched, as in "mps '2,3'" or "mps/runways '2/1,2/2'"."""
    names = "/".join(view.axes).replace("_", "-")
    values = ",".join("/".join(map(str, values)) for values in view.unsolved)
    return f"{names} {quote(values)}"
