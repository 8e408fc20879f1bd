"""One runway: chooses between the whole table and a search for one answer."""

from ...model.errors import TooLargeError
from .forward import MAX_MOVES, Band, OutOfMovesError
from .search import search
from .table import Table, table_fits
from .task import Task, describe_size

MAX_STATES = 10**18
# A search's fixed cost per stage, and its cost per move, both in states of the table.
_STATES_PER_STAGE = 15_000
_STATES_PER_MOVE = 50


def best_sequence(task: Task, start: int) -> list[int]:
    if not task.size:
        return []
    fits = table_fits(task)
    if task.states <= MAX_STATES and not (fits and task.states < _STATES_PER_STAGE * task.stages):
        try:
            return search(task, start, moves=task.states // _STATES_PER_MOVE if fits else MAX_MOVES)
        except OutOfMovesError:
            pass
    if not fits:
        raise TooLargeError(
            f"{describe_size(task)}, too many to prove an optimum. Use fewer aircraft or "
            "categories, a queue with a small MPS, or grouping."
        )
    return Table(task).identify(start, task.counts)


def best_shifted_sequence(task: Task, start: int, band: Band) -> list[int]:
    """Chapter 5. Only the band of states around the queue is ever visited."""
    try:
        return search(task, start, band)
    except OutOfMovesError:
        raise TooLargeError(
            f"{task.stages:,} aircraft at MPS {band.mps} take more than {MAX_MOVES:,} moves "
            "to prove an optimum. Use a smaller MPS, or a shorter queue."
        ) from None
