"""The current data: the last answers, with the report's example where there are none yet."""

from dataclasses import dataclass, replace
from functools import partial

from ..common.matrix import Matrix
from ..common.parsing.matrices import matrix_text
from ..common.separation import PRESETS
from ..console.framework import Request
from ..console.session import Session
from .problem import Objective, Problem

_EXAMPLE = PRESETS["report-b"].matrix
_EXAMPLE_QUEUE = (1, 1, 3, 2, 2, 3, 2, 1, 2, 1, 3, 3, 2, 1, 2)
_EXAMPLE_QUEUE_START, _EXAMPLE_MPS = 2, 5
# By the number of runways: Tables E.1 and E.3.
_EXAMPLE_START = {1: 3, 2: 1}
_EXAMPLE_PLANES = {1: (1, 5, 5), 2: (4, 4, 4)}


@dataclass
class CurrentData:
    """None is an answer not yet given. `by_queue` tells which of queue and planes came last.

    A question suggests the example's answer wherever it fits, because the user sees it there.
    A command asks nothing, so it takes the example's values only together with the example.
    """

    matrix: Matrix = _EXAMPLE
    objective: Objective = Objective.TPD
    mps: int | None = _EXAMPLE_MPS
    mps_is_answered: bool = False
    passengers: tuple[int, ...] | None = None
    starts: tuple[int, ...] | None = None
    planes: tuple[int, ...] | None = None
    queue: tuple[int, ...] | None = None
    by_queue: bool = True

    def set_matrix(self, matrix: Matrix) -> None:
        if matrix.size != self.matrix.size:
            self.passengers = self.starts = self.planes = self.queue = None
            self.by_queue = True
        elif matrix != self.matrix and matrix.usual_passengers:
            self.passengers = None
        self.matrix = matrix

    def set_planes(self, planes: tuple[int, ...]) -> None:
        self.planes, self.by_queue = planes, False

    def set_queue(self, queue: tuple[int, ...]) -> None:
        self.queue, self.by_queue = queue, True

    def set_mps(self, mps: int | None) -> None:
        self.mps, self.mps_is_answered = mps, True

    @property
    def has_example_matrix(self) -> bool:
        return self.matrix == _EXAMPLE

    @property
    def has_example_queue(self) -> bool:
        return self.has_example_matrix and self.suggested_queue() == _EXAMPLE_QUEUE

    @property
    def _example_fits(self) -> bool:
        return self.matrix.size == _EXAMPLE.size

    def suggested_passengers(self) -> tuple[int, ...]:
        example = _EXAMPLE.usual_passengers if self._example_fits else (1,) * self.matrix.size
        return self.passengers or self.matrix.usual_passengers or example

    def suggested_planes(self, runways: int = 1) -> tuple[int, ...]:
        example = _EXAMPLE_PLANES[runways] if self._example_fits else (1,) * self.matrix.size
        return self.planes or example

    def suggested_starts(self, runways: int = 1) -> tuple[int, ...]:
        starts = self.starts or (_EXAMPLE_START[runways] if self._example_fits else 0,)
        return starts if len(starts) == runways else starts[:1] * runways

    def suggested_queue(self) -> tuple[int, ...]:
        return self.queue or (_EXAMPLE_QUEUE if self._example_fits else (*self.matrix.categories,))

    def problem(
        self, *, runways: int | None = None, grouped: bool = False, with_suggestions: bool = False
    ) -> Problem:
        """What DATA shows, and what a command or a program works on."""
        data = self._with_suggestions() if with_suggestions else self
        matrix, is_example = data.matrix, data.has_example_matrix
        build = partial(
            Problem.of,
            matrix,
            data.objective,
            passengers=data.passengers,
            starts=data.starts or (_EXAMPLE_QUEUE_START if is_example else 0,),
            runways=runways,
            grouped=grouped,
        )
        if data.planes is not None and not data.by_queue:
            return build(planes=data.planes)
        queue = data.queue or (_EXAMPLE_QUEUE if is_example else (*matrix.categories,))
        mps = data.mps if data.mps_is_answered or data.has_example_queue else None
        return build(queue=queue, mps=mps)

    def _with_suggestions(self) -> "CurrentData":
        """The first release gave the questions' suggestions to commands too."""
        queue_start = _EXAMPLE_QUEUE_START if self._example_fits else 0
        return replace(
            self,
            passengers=self.suggested_passengers(),
            starts=self.starts or ((queue_start,) if self.by_queue else self.suggested_starts()),
            queue=self.suggested_queue(),
            mps_is_answered=True,
        )

    def restoring_input(self) -> list[str]:
        """Return the DATA line that brings a new session to these answers, if it needs one."""
        options = " ".join(f"--{flag} '{value}'" for flag, value in self.as_options().items())
        return [] if self == CurrentData() else [f"DATA {options}"]

    def as_options(self) -> dict[str, str]:
        """The options of DATA that restore exactly these answers."""
        lists = {"passengers": self.passengers, "start": self.starts}
        aircraft = [("planes", self.planes), ("sequence", self.queue)]
        lists.update(aircraft if self.by_queue else reversed(aircraft))
        options = {"matrix": matrix_text(self.matrix), "objective": self.objective.name.lower()}
        if self.mps_is_answered:
            options["mps"] = str(self.mps).lower()
        return options | {name: ",".join(map(str, each)) for name, each in lists.items() if each}


def data_of(session: Session) -> CurrentData:
    """Return the current data of a session."""
    assert isinstance(session.data, CurrentData)
    return session.data


def current_of(request: Request) -> CurrentData | None:
    """Return the current data of a command at READY. The shell has none."""
    assert isinstance(request.current, CurrentData | None)
    return request.current
