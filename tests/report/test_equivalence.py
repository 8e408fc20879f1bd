"""Appendix D's transformations keep the LLT and the TPD of any surrounding sequence."""

import random
from itertools import accumulate, pairwise, permutations

import pytest

from asp_console import InputError, equivalent_aircraft, equivalent_groups, solve
from tests.report import referee


def measures(gaps, loads):
    times = list(accumulate(gaps))
    return times[-1], sum(time * load for time, load in zip(times, loads, strict=True))


def gaps_of(matrix, start, sequence):
    return [matrix[a - 1][b - 1] if a else 0 for a, b in pairwise([start, *sequence])]


def test_a_string_of_landings_as_one_aircraft():
    for seed in range(200):
        rng = random.Random(seed)
        matrix, _ = referee.random_data(rng, 3)
        string, after = (rng.choices([1, 2, 3], k=rng.randint(n, 5)) for n in (1, 0))
        loads, later = ([rng.choice([0, 7, 250]) for _ in part] for part in (string, after))
        start = rng.randint(0, 3)
        one = equivalent_aircraft(matrix, string, loads)
        gaps = [one.after_leader[start - 1] if start else one.lead]
        if after:
            gaps += [one.before_follower[after[0] - 1], *gaps_of(matrix, after[0], after[1:])]
        else:
            gaps.append(one.tail)
        expected = measures(gaps_of(matrix, start, string + after), loads + later)
        assert measures(gaps, [one.passengers, *(later or [0])]) == expected


def test_a_group_of_equal_aircraft_is_equations_d3_and_d4():
    group = equivalent_aircraft("report-b", [1] * 4, [300] * 4)
    assert group.passengers == 1200
    assert (group.after_leader[1], group.before_follower[2]) == (72 + 144, 228 + 144)


def test_groups_whose_aircraft_differ():
    for seed in range(200):
        rng = random.Random(seed)
        matrix, _ = referee.random_data(rng, 3)
        loads = [[rng.randint(0, 400) for _ in range(rng.randint(1, 4))] for _ in range(3)]
        order, start = rng.sample([1, 2, 3], 3), rng.randint(0, 3)
        sequence = [x for x in order for _ in loads[x - 1]]
        level = equivalent_groups(matrix, loads)
        gaps = gaps_of(level.matrix, 0, sequence)
        gaps[0] = gaps_of(matrix, start, sequence)[0] + level.offsets[order[0] - 1]
        means = [level.passengers[x - 1] for x in sequence]
        real = [load for x in order for load in loads[x - 1]]
        expected = measures(gaps_of(matrix, start, sequence), real)
        assert measures([*gaps, -level.offsets[order[-1] - 1]], [*means, 0]) == expected
        assert level.matrix[0][1] + level.matrix[1][0] == matrix[0][1] + matrix[1][0]


@pytest.mark.slow
def test_solve_finds_the_best_order_of_groups_whose_aircraft_differ():
    for seed in range(200):
        rng = random.Random(seed)
        size, start, objective = rng.randint(1, 4), rng.randint(0, 1), rng.randint(1, 2)
        matrix, _ = referee.random_data(rng, size)
        loads = [rng.choices([0, 1, 97, 400], k=rng.randint(1, 4)) for _ in range(size)]
        tried = []
        for order in permutations(range(1, size + 1)):
            sequence = tuple(x for x in order for _ in loads[x - 1])
            both = measures(
                gaps_of(matrix, start, sequence), [n for x in order for n in loads[x - 1]]
            )
            tried.append((both[objective - 1], sequence, both))
        groups = equivalent_groups(matrix, loads)
        plan = solve(groups, start=start, objective=objective, grouped=True)
        assert (plan.value, plan.order, (plan.llt, plan.tpd)) == min(tried)


def test_equal_loads_give_table_e4():
    groups = equivalent_groups("report-a", [[110] * 5, [110] * 5, [130] * 5])
    assert solve(groups, start="DC-9", grouped=True).tpd == 1121500


def test_groups_are_solved_whole_and_as_groups():
    groups = equivalent_groups("report-b", [[300, 11], [150], [100]])
    with pytest.raises(InputError, match="Add grouped=True"):
        solve(groups)
    with pytest.raises(InputError, match="Leave out passengers"):
        solve(groups, planes=[1, 1, 1], grouped=True)
    with pytest.raises(InputError, match="pass its whole result"):
        solve(groups.matrix, groups.passengers, planes=[2, 1, 1], grouped=True)


def test_loads_must_match_the_landings():
    with pytest.raises(InputError, match="for each"):
        equivalent_aircraft("report-b", [1, 2], [300])
    with pytest.raises(InputError, match="every category"):
        equivalent_groups("report-b", [[300], [], [100]])
