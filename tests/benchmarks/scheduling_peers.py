"""A flight list as DIDPPy and CP-SAT see it. Each returns (value, bound, status)."""

import math
from fractions import Fraction
from functools import reduce
from itertools import combinations, product

import didppy
from ortools.sat.python import cp_model

from tests.benchmarks.peers import run_cp_sat
from tests.schedule_referee import earliest, eta


def didp(case, seconds):
    """Counts per category, and per runway the last category and, as a resource, its time.

    It applies to the ddo instances: queue order, deadlines, one passenger each, no other rule.
    """
    size, model = len(case.rules.matrix), didppy.Model()
    queue = sorted(case.flights, key=lambda flight: flight.eta)
    chains = {x: chain for x in range(size) if (chain := [f for f in queue if f.category == x + 1])}
    never = 10 * max(flight.latest for flight in queue)
    gaps = model.add_int_table([*case.rules.matrix, [0] * size])
    category, place = (model.add_object_type(number=n + 1) for n in (size, len(queue)))
    lanes = [
        (
            model.add_element_var(object_type=category, target=size),
            model.add_int_resource_var(target=0, less_is_better=True),
        )
        for _ in case.rules.starts
    ]
    now = model.add_int_resource_var(target=0, less_is_better=True)
    finished, bound = [], didppy.IntExpr(0)
    for x, chain in chains.items():
        head = model.add_element_var(object_type=place, target=0)
        target = model.add_int_table([flight.eta for flight in chain] + [never])[head]
        latest = model.add_int_table([flight.latest for flight in chain] + [never])[head]
        times = [didppy.max(didppy.max(target, now), at + gaps[last, x]) for last, at in lanes]
        soonest = reduce(didppy.min, times)
        model.add_state_constr(soonest <= latest)
        bound += soonest - target
        finished.append(head == len(chain))
        for runway, ((last, at), time) in enumerate(zip(lanes, times, strict=True)):
            # Runways are taken into use in order.
            is_open = [lanes[runway - 1][0] != size] if runway else []
            model.add_transition(
                didppy.Transition(
                    name=f"{x} {runway}",
                    cost=time - target + didppy.IntExpr.state_cost(),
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
    rules, queue, model = case.rules, sorted(case.flights, key=eta), cp_model.CpModel()
    runways, widest = len(rules.starts), _widest_gap(rules, queue)
    horizon = max([eta(queue[-1]), *(end for _, _, end in rules.closed)]) + len(queue) * widest
    windows = [(earliest(f), min(rules.deadline(f), horizon)) for f in queue]
    times = [model.new_int_var(*window, "") for window in windows]
    are_alike = not (rules.closed or any(rules.starts) or any(f.runways for f in queue))
    lanes = [
        model.new_int_var(1, min(n + 1, runways) if are_alike else runways, "")
        for n in range(len(queue))
    ]
    for flight, time, lane in zip(queue, times, lanes, strict=True):
        _keep_runway_rules(model, rules, flight, time, lane)
    positions = _positions(model, rules.mps, len(queue))
    in_queue_order = rules.keeps_queue_order(queue)
    for (i, one), (j, other) in combinations(enumerate(queue), 2):
        rows = rules.row(one), rules.row(other)
        is_ordered = in_queue_order and rows[0] == rules.row(other)
        is_far = rules.mps is not None and j - i >= max(2 * rules.mps, 1)
        if windows[i][1] + widest < windows[j][0] and not (positions and not is_far):
            continue
        first = model.new_constant(1) if is_ordered or is_far else model.new_bool_var("")
        same = model.new_constant(1) if runways == 1 else model.new_bool_var("")
        model.add(lanes[i] == lanes[j]).only_enforce_if(same)
        model.add(lanes[i] != lanes[j]).only_enforce_if(~same)
        for a, b, (leader, follower), holds in ((i, j, rows, first), (j, i, rows[::-1], ~first)):
            gap = rules.apart((leader, 1), (follower, 1))
            model.add(times[a] + gap <= times[b]).only_enforce_if(holds, same)
            model.add(times[a] + rules.stagger <= times[b]).only_enforce_if(holds, ~same)
            if positions and not is_far:
                model.add(positions[a] < positions[b]).only_enforce_if(holds)
    used = [rules.row(flight) for flight in queue]
    least = min(rules.matrix[a - 1][b - 1] for a in set(used) for b in set(used))
    slots = [model.new_fixed_size_interval_var(time, least, "") for time in times]
    model.add_cumulative(slots, [1] * len(slots), runways)
    parts = _minimise(model, rules, queue, times, horizon)
    value, bound, status = run_cp_sat(model, seconds)
    return None if value is None else Fraction(value, parts), Fraction(bound, parts), status


def _widest_gap(rules, queue):
    rows = [rules.row(flight) for flight in queue] + [start for start in rules.starts if start]
    pairs = product(set(rows), repeat=2)
    return max([rules.stagger, *(rules.apart((a, 1), (b, 1)) for a, b in pairs)])


def _keep_runway_rules(model, rules, flight, time, lane):
    if not (rules.closed or flight.runways or any(rules.starts)):
        return
    for runway in range(1, len(rules.starts) + 1):
        if flight.runways and rules.names[runway - 1] not in flight.runways:
            model.add(lane != runway)
        is_here = model.new_bool_var("")
        model.add(lane != runway).only_enforce_if(~is_here)
        for *zeroth, _ in rules.zeroth_landings():
            lead = rules.apart(zeroth, (rules.row(flight), runway))
            model.add(time >= lead).only_enforce_if(is_here)
        for closed_runway, first, end in rules.closed:
            if closed_runway in (None, runway):
                times = cp_model.Domain(first, end - 1).complement()
                model.add_linear_expression_in_domain(time, times).only_enforce_if(is_here)


def _positions(model, mps, count):
    if mps is None:
        return []
    positions = [
        model.new_int_var(max(n - mps, 0), min(n + mps, count - 1), "") for n in range(count)
    ]
    model.add_all_different(positions)
    return positions


def _minimise(model, rules, queue, times, horizon):
    """Returns how many units of the model's objective make one of the value."""
    if rules.objective == "llt":
        last = model.new_int_var(0, horizon, "")
        model.add_max_equality(last, times)
        model.minimize(last)
        return 1
    slopes = [[Fraction(rules.cost(f, eta(f) + step)) for step in (-1, 1)] for f in queue]
    parts, costs = math.lcm(*(slope.denominator for pair in slopes for slope in pair)), []
    for flight, time, (early, late) in zip(queue, times, slopes, strict=True):
        costs.append(int(late * parts) * (time - eta(flight)))
        if earliest(flight) < eta(flight):
            ahead = model.new_int_var(0, eta(flight) - earliest(flight), "")
            model.add(ahead >= eta(flight) - time)
            costs.append(int((early + late) * parts) * ahead)
    model.minimize(sum(costs))
    return parts
