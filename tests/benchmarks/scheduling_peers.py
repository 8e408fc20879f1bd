"""A ddo instance as DIDPPy and CP-SAT see it. Each returns (value, bound, status)."""

from functools import reduce
from itertools import combinations

import didppy
from ortools.sat.python import cp_model

from tests.benchmarks.peers import run_cp_sat


def didp(case, seconds):
    """Counts per category, and per runway the last category and, as a resource, its time."""
    size, model = len(case.matrix), didppy.Model()
    queue = sorted(case.flights, key=lambda flight: flight.eta)
    chains = {x: chain for x in range(size) if (chain := [f for f in queue if f.category == x + 1])}
    never = 10 * max(flight.latest for flight in queue)
    gaps = model.add_int_table([*case.matrix, [0] * size])
    category, place = (model.add_object_type(number=n + 1) for n in (size, len(queue)))
    lanes = [
        (
            model.add_element_var(object_type=category, target=size),
            model.add_int_resource_var(target=0, less_is_better=True),
        )
        for _ in range(case.runways)
    ]
    now = model.add_int_resource_var(target=0, less_is_better=True)
    finished, bound = [], didppy.IntExpr(0)
    for x, chain in chains.items():
        head = model.add_element_var(object_type=place, target=0)
        eta = model.add_int_table([flight.eta for flight in chain] + [never])[head]
        latest = model.add_int_table([flight.latest for flight in chain] + [never])[head]
        times = [didppy.max(didppy.max(eta, now), at + gaps[last, x]) for last, at in lanes]
        soonest = reduce(didppy.min, times)
        model.add_state_constr(soonest <= latest)
        bound += soonest - eta
        finished.append(head == len(chain))
        for runway, ((last, at), time) in enumerate(zip(lanes, times, strict=True)):
            # Runways are taken into use in order.
            is_open = [lanes[runway - 1][0] != size] if runway else []
            model.add_transition(
                didppy.Transition(
                    name=f"{x} {runway}",
                    cost=time - eta + didppy.IntExpr.state_cost(),
                    preconditions=[head < len(chain), time <= latest, *is_open],
                    effects=[(head, head + 1), (last, x), (at, time), (now, time)],
                )
            )
    model.add_base_case(finished)
    model.add_dual_bound(bound)
    found = didppy.CABS(model, time_limit=seconds, quiet=True).search()
    if found.is_optimal or found.is_infeasible:
        return found.cost, found.cost, "optimal" if found.is_optimal else "infeasible"
    return found.cost, found.best_bound or 0, "unknown" if found.cost is None else "feasible"


def cp_sat(case, seconds):
    """A time and a runway per flight, and an order for each pair whose windows are close."""
    model, queue = cp_model.CpModel(), sorted(case.flights, key=lambda flight: flight.eta)
    times = [model.new_int_var(flight.eta, flight.latest, "") for flight in queue]
    lanes = [model.new_int_var(0, min(n, case.runways - 1), "") for n in range(len(queue))]
    for (i, one), (j, other) in combinations(enumerate(queue), 2):
        ahead = case.matrix[one.category - 1][other.category - 1]
        behind = case.matrix[other.category - 1][one.category - 1]
        if one.latest + ahead <= other.eta:
            continue
        first, second = model.new_bool_var(""), model.new_bool_var("")
        model.add(times[i] + ahead <= times[j]).only_enforce_if(first)
        model.add(times[j] + behind <= times[i]).only_enforce_if(second)
        model.add(lanes[i] != lanes[j]).only_enforce_if(~first, ~second)
        if one.category == other.category:
            model.add(times[i] <= times[j])
            model.add(second == 0)
    least = min(map(min, case.matrix))
    slots = [model.new_fixed_size_interval_var(time, least, "") for time in times]
    model.add_cumulative(slots, [1] * len(slots), case.runways)
    model.minimize(sum(times) - sum(flight.eta for flight in queue))
    return run_cp_sat(model, seconds)
