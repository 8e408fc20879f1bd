"""No plan of the report's problem is shown unless it keeps the rules that were stated."""

from dataclasses import replace

import pytest

from asp_console import InputError, solve
from asp_console.common.matrix import Matrix
from asp_console.report.fast.task import Band
from asp_console.report.plan import checked_plan, plan_landings, plan_sequences
from asp_console.report.problem import Objective, Problem

FREE = Problem(Matrix.of([[10, 30], [20, 15]]), (3, 1), Objective.TPD, (2, 1), (2,))
QUEUED = replace(FREE, queue=(1, 1, 2), mps=1)
DUAL = replace(FREE, starts=(2, 0))


@pytest.mark.parametrize(
    ("problem", "landings", "fault"),
    [
        (FREE, [(20, 0, 1), (30, 0, 1)], "exactly the aircraft"),
        (FREE, [(20, 0, 1), (50, 0, 2), (65, 0, 2)], "exactly the aircraft"),
        (FREE, [(19, 0, 1), (30, 0, 1), (60, 0, 2)], "landing 1 is too soon"),
        (FREE, [(20, 0, 1), (30, 0, 1), (59, 0, 2)], "landing 3 is too soon"),
        (FREE, [(20, 0, 1), (30, 0, 1), (60, 1, 2)], "landing 3 is on no runway"),
        (DUAL, [(20, 0, 1), (30, 0, 1), (60, -1, 2)], "landing 3 is on no runway"),
        (DUAL, [(20, 0, 1), (0, 1, 1), (50, 0, 2)], "landing 2 is too soon"),
        (QUEUED, [(15, 0, 2), (35, 0, 1), (45, 0, 1)], "by 2, where MPS is 1"),
        (replace(FREE, grouped=True), [(20, 0, 1), (50, 0, 2), (70, 0, 1)], "splits a group"),
    ],
)
def test_each_rule_is_checked(problem, landings, fault):
    with pytest.raises(InputError, match=f"failed its check.*{fault}"):
        checked_plan(problem, plan_landings(problem, landings))


@pytest.mark.parametrize("wrong", [{"tpd": 1}, {"times": (20, 50, 69)}])
def test_the_measures_are_checked(wrong):
    plan = plan_sequences(QUEUED, [1, 2, 1])
    assert checked_plan(QUEUED, plan) is plan
    with pytest.raises(InputError, match="not that of its landings"):
        checked_plan(QUEUED, replace(plan, runways=(replace(plan.runways[0], **wrong),)))


def test_the_check_counts_the_passengers_itself(monkeypatch):
    groups = replace(FREE, grouped=True, loads=((5, 2), (1,)))
    assert checked_plan(groups, plan_sequences(groups, [1, 1, 2])).tpd == 5 * 20 + 2 * 30 + 60
    monkeypatch.setattr(Problem, "passengers_landing", lambda problem, order: [2, 5, 1])
    with pytest.raises(InputError, match="not that of its landings"):
        checked_plan(groups, plan_sequences(groups, [1, 1, 2]))


def test_a_recursion_that_forgets_mps_is_caught(monkeypatch):
    monkeypatch.setattr(Band, "of", lambda problem: None)
    with pytest.raises(InputError, match="by 9, where MPS is 5"):
        solve("report-b", start=2, sequence=map(int, "113223212133212"), mps=5)
