"""Studies of the report's problem. Their arguments are those of `solve`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, groupby, islice
from typing import Any

from ..analysis.results import Comparison, Evaluation, Pareto, Sweep
from ..formats.numbers import split_words, whole_number
from ..model.equivalence import EquivalentAircraft, EquivalentGroups, level_groups, merge_string
from ..model.errors import InputError, TooLargeError, quote, suggestion, text_of
from ..model.limits import is_iterable, whole
from ..model.plan import plan_sequences
from ..model.problem import Problem
from .arguments import Category, categories_of, counts_of, flag_of, takes
from .sequencing import Counted, Minimising, Queue, Shifting, Waiting, free_optimum
from .sources import Caller, MatrixSource, Rows, load_matrix, ordered, warned

# A setting and its values, as "mps=0..5,10" or as {"mps": [0, 5]}.
Variation = str | Mapping[str, Iterable[int] | str]
MAX_POINTS = 1_000


@dataclass(kw_only=True)
class _Explaining(Minimising):
    grouped: bool = False
    all: bool = False


@dataclass(kw_only=True)
class _Evaluating(Waiting):
    sequence: Queue
    objective: str | int = "tpd"


@dataclass(kw_only=True)
class _Sweeping(Waiting):
    sequence: Queue
    mps: int | None = None
    vary: Variation | None = None


@takes(Counted)
def analyze(given: Counted, caller: Caller) -> dict[str, Any]:
    """Appendices A and C, with the keys of the JSON. Without aircraft, of the matrix alone."""
    from ..analysis.structure import structure_facts

    if given.planes is None and given.sequence is None:
        given = replace(given, sequence=())
    return structure_facts(given.problem(caller, warn_of_triangle=False))


@takes(Shifting)
def pareto(given: Shifting, caller: Caller) -> Pareto:
    """Every best trade between the last landing time and the passenger delay, on one runway."""
    from ..analysis.studies import pareto_front

    return pareto_front(given.problem(caller))


@takes(Minimising)
def compare(given: Minimising, caller: Caller) -> Comparison:
    """The report's simpler methods beside the optimum, on one runway."""
    from ..analysis.studies import compare_methods

    return compare_methods(given.problem(caller))


@takes(_Explaining)
def explain(given: _Explaining, caller: Caller) -> dict[str, Any]:
    """The recursion's choice at each stage, with the keys of the JSON. `all` adds its table."""
    from ..analysis.recursion import Recursion
    from ..views.recursion import recursion_data

    return recursion_data(Recursion(given.problem(caller), whole_table=flag_of(given.all, "All")))


@takes(_Evaluating)
def evaluate(given: _Evaluating, caller: Caller) -> Evaluation:
    """Lands the aircraft on one runway in the order of `sequence`, and finds the gap."""
    return evaluate_queue(given.problem(caller))


def evaluate_queue(queued: Problem) -> Evaluation:
    problem = replace(queued, queue=None, mps=None)
    return Evaluation(plan_sequences(problem, queued.queue or ()), free_optimum(problem))


@takes(_Sweeping)
def sweep(given: _Sweeping, caller: Caller) -> Sweep:
    """Both objectives' optima on one runway as MPS grows, until gains end or `mps` is reached.

    `vary={"mps": range(15)}`, or `vary="mps=0..14"`, gives every point asked for instead.
    """
    found = sweep_queue(given.problem(caller), given.vary)
    if given.vary is not None and found.unsolved:
        caller.notify(unsolved_notice(found))
    return found


def sweep_queue(
    problem: Problem,
    vary: Variation | None,
    *,
    interruptible: bool = False,
    most: int | None = None,
) -> Sweep:
    from ..analysis.studies import sweep_mps

    if vary is not None and problem.mps is not None:
        raise InputError("Both mps and vary say how far MPS goes. Give one of them.")
    values = None if vary is None else varied(vary, ["mps"])[1]
    found = sweep_mps(problem, values, interruptible=interruptible, most=most)
    if not found.points:
        raise TooLargeError(unsolved_notice(found))
    return found


def unsolved_notice(found: Sweep) -> str:
    values = _as_ranges(found.unsolved)
    if found.stopped_after is not None:
        return f"Ctrl-C stopped the sweep, so it lacks MPS {values}."
    return f"At MPS {values} the queue is too long to prove an optimum. Use a smaller MPS."


def _as_ranges(values: Sequence[int]) -> str:
    """Rising values as `varied` reads them: 1,3..5."""
    runs = (list(run) for _, run in groupby(enumerate(values), lambda pair: pair[1] - pair[0]))
    ends = ((run[0][1], run[-1][1]) for run in runs)
    return ",".join(f"{first}..{last}" if first < last else str(first) for first, last in ends)


def varied(vary: Variation, names: Sequence[str]) -> tuple[str, list[int]]:
    """The one setting of `names` that a sweep varies, and its values, rising and each once."""
    example = f"{names[0]}=0..5 or {names[0]}=1,2,4"
    given: Any
    if isinstance(vary, str) and "=" in vary:
        name, _, given = vary.partition("=")
    elif isinstance(vary, Mapping) and len(vary) == 1:
        ((name, given),) = vary.items()
    else:
        raise InputError(f"{quote(vary)} is not one setting with values. Write it as {example}.")
    name = text_of(name).strip().lower().replace("_", "-")
    if name not in names:
        raise InputError(
            f"{quote(name)} cannot be varied here.{suggestion(name, names)} Use {', '.join(names)}."
        )
    if isinstance(given, str):
        given = chain.from_iterable(_span(word, example) for word in split_words(given))
    elif not is_iterable(given):
        raise InputError(f"Expected a list of values for {name}, not {quote(given)}.")
    values = [whole(value, f"A value of {name}") for value in islice(given, MAX_POINTS + 1)]
    if not 0 < len(values) <= MAX_POINTS:
        raise InputError(f"Give {name} from 1 to {MAX_POINTS:,} values, as in {example}.")
    return name, sorted(set(values))


def _span(word: str, example: str) -> range:
    ends = word.split("..")
    if len(ends) > 2 or not all(end.isdecimal() for end in ends):
        raise InputError(f"{quote(word)} is not a whole number or a range. Write it as {example}.")
    first, last = (whole_number(end, "A value") for end in (ends[0], ends[-1]))
    if first > last:
        raise InputError(f"The range {quote(word)} runs backwards. Write {last}..{first}.")
    return range(first, last + 1)


def equivalent_aircraft(
    matrix: MatrixSource, sequence: Iterable[Category], passengers: Iterable[int]
) -> EquivalentAircraft:
    """Appendix D: a string of landings as one aircraft. `passengers` has a number per landing."""
    with warned() as notify:
        times = load_matrix(matrix, Caller(notify))
    return merge_string(times, categories_of(times, sequence), counts_of(passengers, "passengers"))


def equivalent_groups(matrix: MatrixSource, passengers: Rows) -> EquivalentGroups:
    """Appendix D: `passengers` has, per category, a number per aircraft in landing order.

    `solve(groups, grouped=True)` finds their best order.
    """
    loads = [counts_of(group, "passengers") for group in ordered(passengers, "groups")]
    with warned() as notify:
        return level_groups(load_matrix(matrix, Caller(notify)), loads)
