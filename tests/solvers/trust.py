"""Holds the search to brute force, under settings so tight that small lists take every path.

For a long run: python -m tests.solvers.trust FIRST_SEED END_SEED
There, one seed in THOROUGH gets every check, and the others only the proof under tight settings.
"""

import random
import sys
from collections import Counter
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

import numpy as np

from asp_console.model.stopping import WorkLimit
from asp_console.solvers.scheduling import beam, dominance, pieces, search
from asp_console.solvers.scheduling.backlog import BacklogBound
from asp_console.solvers.scheduling.chains import Chains
from asp_console.solvers.scheduling.pieces import opening_piece
from asp_console.solvers.scheduling.prices import PriceBound
from asp_console.solvers.scheduling.tables import PRECISION, CategoryTable, FlightTable
from asp_console.solvers.scheduling.tuning import Effort
from tests.schedule_cases import mixed_case, searched, traffic_of
from tests.schedule_referee import brute_force, check_schedule

ROOMY = 4096
THOROUGH = 7
TIGHT = {
    (pieces, "_LEAST_ROUNDS"): 3,
    (pieces, "_SHORTEST_HALF"): 1,
    (dominance, "_BLOCK"): 2,
    (dominance, "_GOOD_ROUND"): 1,
    (dominance, "_RIVALS_AT_ONCE"): 2,
    (pieces, "_MAX_UNDIVIDED_FLIGHTS"): 3,
    (search, "_MAX_UNAIDED_FLIGHTS"): 4,
    (beam, "_EARLY_MOVES"): 2,
    (beam, "_FEW_LABELS"): 0,
    (beam, "_MADE_MOVES"): 2,
}
NARROW = (Effort(1), Effort(2, 100, cuts_jams=True))
PRICED = (*NARROW, Effort(ROOMY, 100))
UNPRICED = (Effort(1), Effort(2, cuts_jams=True), Effort(ROOMY))


@contextmanager
def tightened(efforts):
    with ExitStack() as stack:
        for (module, name), value in TIGHT.items():
            stack.enter_context(patch.object(module, name, value))
        for module in (pieces, search):
            stack.enter_context(patch.object(module, "efforts_for", lambda _: efforts))
        yield


def exact(number):
    return None if number is None else Fraction(str(number))


def assert_proves(rules, flights, optimum):
    found = searched(rules, flights)
    assert exact(found.value) == optimum
    assert found.status == ("infeasible" if optimum is None else "optimal")
    if optimum is not None:
        check_schedule(rules, flights, found)
    return found


def assert_claims_no_more_than_is_true(rules, flights, optimum, found):
    if optimum is not None:
        assert found.status != "infeasible"
        assert exact(found.bound) <= optimum
    if found.landings:
        check_schedule(rules, flights, found)


def assert_conflict_is_real(rules, flights, found):
    """With only the named flights' deadlines and only the named rules, still nothing fits."""
    due = [replace(f, latest=rules.deadline(f)) if f.name in found.unfitted else f for f in flights]
    due = [f if f.name in found.unfitted else replace(f, latest=None) for f in due]
    if "runway" not in found.obstacles:
        due = [replace(f, runways=()) for f in due]
    lifted = {
        "closure": {"closed": ()},
        "stagger": {"stagger": 0},
        "rate": {"rate": None},
        "departure-rate": {"departure_rate": None},
        "route-spacing": {"route_spacing": 0},
        "mps": {"mps": None},
        "queue order": {"overtake": True},
    }
    for rule, change in lifted.items():
        rules = rules if rule in found.obstacles else replace(rules, **change)
    assert brute_force(replace(rules, max_delay=None, objective="llt"), due) is None


def assert_beams_keep_the_optimum(rules, flights, optimum, seed):
    """With nothing to spare above the optimum, and under any prices at all, it is still found."""
    piece, scale = opening_piece(traffic_of(rules, flights))
    instance, rng = piece.instance, random.Random(seed)
    chains, value = Chains(instance), (optimum - scale.offset) / Fraction(scale.worth)
    assert value.denominator == 1
    floors = {}
    if instance.count > 1 and not instance.neighbours_only:
        cut = rng.randrange(1, instance.count)
        rest = pieces.Piece(*pieces.restricted(instance, piece.best, cut, instance.count))
        rest.settle(lambda _: None)
        floors[cut] = int(rest.bound)
    bounds = [BacklogBound(chains, floors)]
    end = int(instance.target.max()) + rng.randint(1, 4 * instance.widest + 1)
    for kind in [CategoryTable, FlightTable] if chains.is_simple else [CategoryTable]:
        table = kind(chains, end)
        if table.is_practical and not (instance.by_time or instance.neighbours_only):
            most = (PRECISION * (instance.late + 1) * instance.widest).tolist()
            prices = np.array([rng.randint(0, each) for each in most]).clip(max=table.highest)
            assert table.earned(prices)[0] <= PRECISION * value
            bounds.append(PriceBound(table, prices))
    for bound in bounds:
        found = beam.Beam(chains, bound, ROOMY, int(value) + 1, lambda _: None, False).run()
        assert instance.timed(found.touchdowns).value == found.bound == value
        for merges in (False, True):
            narrow = beam.Beam(chains, bound, 2, instance.ceiling, lambda _: None, merges)
            assert narrow.run().bound <= value


def try_case(seed, case=mixed_case):
    """The status of the full search, and that of one with hardly any room."""
    rules, flights = case(seed)
    optimum = brute_force(rules, flights)
    found = assert_proves(rules, flights, optimum)
    if optimum is None:
        assert_conflict_is_real(rules, flights, found)
    with tightened(PRICED if seed % 2 else UNPRICED):
        assert_proves(rules, flights, optimum)
        stopped = searched(rules, flights, WorkLimit(random.Random(seed).randint(1, 9_000)))
        assert_claims_no_more_than_is_true(rules, flights, optimum, stopped)
        if optimum is not None:
            assert_beams_keep_the_optimum(rules, flights, optimum, seed)
    with tightened(NARROW):
        narrow = searched(rules, flights)
        assert_claims_no_more_than_is_true(rules, flights, optimum, narrow)
    return found.status, narrow.status


def prove_case(seed):
    rules, flights = mixed_case(seed)
    with tightened(PRICED if seed % 2 else UNPRICED):
        return assert_proves(rules, flights, brute_force(rules, flights)).status


def try_cases(seeds, thorough=1):
    statuses = Counter()
    for seed in seeds:
        try:
            statuses[prove_case(seed) if seed % thorough else try_case(seed)] += 1
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    return statuses


if __name__ == "__main__":
    print(try_cases(range(int(sys.argv[1]), int(sys.argv[2])), THOROUGH))
