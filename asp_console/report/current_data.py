"""The current data: the user's latest answers, which carry over between programs and commands.

Until the user gives an answer, the *example* takes its place: the matrix, passengers and queue of
the report's Tables E.1 to E.3. A *suggestion* is the answer that a question takes if the user just
presses RETURN. The DATA command shows and changes the current data.
"""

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
_EXAMPLE_QUEUE_START = 2
_EXAMPLE_MPS = 5
# The examples for one runway (Table E.1) and for two runways (Table E.3).
_EXAMPLE_START = {1: 3, 2: 1}
_EXAMPLE_PLANES = {1: (1, 5, 5), 2: (4, 4, 4)}


@dataclass
class CurrentData:
    """The latest answers of a session.

    A question suggests the example's answer whenever the number of categories fits, because the
    user sees the suggestion. A command asks nothing, so it uses the example's values only while
    the matrix is the example's too.

    Attributes:
        matrix: The separation matrix.
        objective: What to minimise.
        mps: The maximum position shift, or None for no limit.
        mps_is_answered: Whether `mps` is the user's answer and not the example's.
        passengers: The passengers on one aircraft of each category; None until answered.
        starts: The zeroth landing of each runway; None until answered.
        planes: How many aircraft of each category wait; None until answered.
        queue: The categories in order of arrival; None until answered.
        by_queue: Whether the aircraft are those of `queue` and not `planes`. The later answer wins.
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
        """Change the matrix, and forget the answers that no longer apply to it."""
        if matrix.size != self.matrix.size:
            self.passengers = None
            self.starts = None
            self.planes = None
            self.queue = None
            self.by_queue = True
        elif matrix != self.matrix and matrix.usual_passengers:
            self.passengers = None
        self.matrix = matrix

    def set_planes(self, planes: tuple[int, ...]) -> None:
        self.planes = planes
        self.by_queue = False

    def set_queue(self, queue: tuple[int, ...]) -> None:
        self.queue = queue
        self.by_queue = True

    def set_mps(self, mps: int | None) -> None:
        self.mps = mps
        self.mps_is_answered = True

    @property
    def has_example_matrix(self) -> bool:
        return self.matrix == _EXAMPLE

    @property
    def has_example_queue(self) -> bool:
        """Whether both the matrix and the queue are the example's."""
        return self.has_example_matrix and self.suggested_queue() == _EXAMPLE_QUEUE

    @property
    def _example_fits(self) -> bool:
        """Whether the matrix has as many categories as the example's."""
        return self.matrix.size == _EXAMPLE.size

    def suggested_passengers(self) -> tuple[int, ...]:
        example = _EXAMPLE.usual_passengers if self._example_fits else (1,) * self.matrix.size
        return self.passengers or self.matrix.usual_passengers or example

    def suggested_planes(self, runways: int = 1) -> tuple[int, ...]:
        example = _EXAMPLE_PLANES[runways] if self._example_fits else (1,) * self.matrix.size
        return self.planes or example

    def suggested_starts(self, runways: int = 1) -> tuple[int, ...]:
        """Return a zeroth landing for each runway, repeating the first if the number differs."""
        example = _EXAMPLE_START[runways] if self._example_fits else 0
        starts = self.starts or (example,)
        return starts if len(starts) == runways else starts[:1] * runways

    def suggested_queue(self) -> tuple[int, ...]:
        example = _EXAMPLE_QUEUE if self._example_fits else tuple(self.matrix.categories)
        return self.queue or example

    def problem(
        self, *, runways: int | None = None, grouped: bool = False, with_suggestions: bool = False
    ) -> Problem:
        """Return the problem that DATA shows, and that a command or a program works on.

        `with_suggestions` fills in missing answers as the first release did, for its transcripts.
        """
        data = self._with_suggestions() if with_suggestions else self
        matrix = data.matrix
        is_example = data.has_example_matrix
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
        queue = data.queue or (_EXAMPLE_QUEUE if is_example else tuple(matrix.categories))
        mps = data.mps if data.mps_is_answered or data.has_example_queue else None
        return build(queue=queue, mps=mps)

    def _with_suggestions(self) -> "CurrentData":
        """Return a copy in which the questions' suggestions count as answers."""
        queue_start = _EXAMPLE_QUEUE_START if self._example_fits else 0
        starts = (queue_start,) if self.by_queue else self.suggested_starts()
        return replace(
            self,
            passengers=self.suggested_passengers(),
            starts=self.starts or starts,
            queue=self.suggested_queue(),
            mps_is_answered=True,
        )

    def restoring_input(self) -> list[str]:
        """Return the DATA line that brings a new session to these answers, if it needs one."""
        options = " ".join(f"--{flag} '{value}'" for flag, value in self.as_options().items())
        return [] if self == CurrentData() else [f"DATA {options}"]

    def as_options(self) -> dict[str, str]:
        """Return the options of DATA that restore exactly these answers."""
        options = {"matrix": matrix_text(self.matrix), "objective": self.objective.key}
        if self.mps_is_answered:
            options["mps"] = str(self.mps).lower()
        lists = {"passengers": self.passengers, "start": self.starts}
        # Of planes and sequence, the option that comes last decides which aircraft wait.
        if self.by_queue:
            lists |= {"planes": self.planes, "sequence": self.queue}
        else:
            lists |= {"sequence": self.queue, "planes": self.planes}
        for name, numbers in lists.items():
            if numbers:
                options[name] = ",".join(map(str, numbers))
        return options


def data_of(session: Session) -> CurrentData:
    """Return the current data of a session."""
    assert isinstance(session.data, CurrentData)
    return session.data


def current_data_of(request: Request) -> CurrentData | None:
    """Return the current data for a command typed at READY, or None for a shell command."""
    assert isinstance(request.current, CurrentData | None)
    return request.current
