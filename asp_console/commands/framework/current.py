"""The current data: the last answers, with the report's example where there are none yet."""

from dataclasses import dataclass

from ...formats.matrix import matrix_text
from ...model.matrix import Matrix
from ...model.problem import Objective, Problem, count_planes
from ...model.separation import PRESETS

_EXAMPLE = PRESETS["report-b"].matrix
_EXAMPLE_QUEUE = (1, 1, 3, 2, 2, 3, 2, 1, 2, 1, 3, 3, 2, 1, 2)


@dataclass
class CurrentData:
    """None is an answer not yet given. `by_queue` tells which of queue and planes came last."""

    matrix: Matrix = _EXAMPLE
    objective: Objective = Objective.TPD
    mps: int | None = 5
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

    @property
    def _example_fits(self) -> bool:
        return self.matrix.size == _EXAMPLE.size

    def passengers_or_example(self) -> tuple[int, ...]:
        example = _EXAMPLE.usual_passengers if self._example_fits else (1,) * self.matrix.size
        return self.passengers or self.matrix.usual_passengers or example

    def planes_or_example(self, runways: int = 1) -> tuple[int, ...]:
        example = (1, 5, 5) if runways == 1 else (4, 4, 4)
        return self.planes or (example if self._example_fits else (1,) * self.matrix.size)

    def starts_or_example(self, runways: int = 1) -> tuple[int, ...]:
        example = (3 if runways == 1 else 1) if self._example_fits else 0
        starts = self.starts or (example,)
        return starts if len(starts) == runways else starts[:1] * runways

    def queue_or_example(self) -> tuple[int, ...]:
        return self.queue or (_EXAMPLE_QUEUE if self._example_fits else (*self.matrix.categories,))

    def problem(self) -> Problem:
        common = self.matrix, self.passengers_or_example(), self.objective
        if not self.by_queue:
            return Problem(
                *common, self.planes_or_example(), self.starts or self.starts_or_example()
            )
        queue = self.queue_or_example()
        starts = self.starts or (2 if self._example_fits else 0,)
        return Problem(*common, count_planes(self.matrix, queue), starts, queue, self.mps)

    def as_options(self) -> dict[str, str]:
        """The options of DATA that restore exactly these answers."""
        lists = {"passengers": self.passengers, "start": self.starts}
        traffic = [("planes", self.planes), ("sequence", self.queue)]
        lists.update(traffic if self.by_queue else reversed(traffic))
        return {
            "matrix": matrix_text(self.matrix),
            "objective": self.objective.name.lower(),
            "mps": str(self.mps).lower(),
            **{name: ",".join(map(str, values)) for name, values in lists.items() if values},
        }
