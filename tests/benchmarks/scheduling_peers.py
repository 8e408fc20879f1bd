"""A flight list as DIDPPy and CP-SAT see it. Each returns (value, bound, status).

python -m tests.benchmarks.scheduling_peers FOLDER [SECONDS]

runs CP-SAT beside us on Frankfurt's disrupted days, with our first schedule as its hint. Each
solver has SECONDS (10) for each day.
"""

import math
import sys
import warnings
from collections import defaultdict
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations, product
from pathlib import Path

import didppy
from ortools.sat.python import cp_model

from asp_console import Notice
from asp_console.flights.model.stopping import TimeLimit, WorkLimit
from tests.benchmarks.instances import disrupted_days
from tests.benchmarks.measure import fastest
from tests.benchmarks.peers import run_cp_sat
from tests.flights.random_lists import searched
from tests.flights.referee import check_schedule, earliest, eta, landings_of, queue_of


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
    rules, queue, model = case.rules, queue_of(case.flights), cp_model.CpModel()
    assert not rules.neighbours_only
    runways, widest = len(rules.starts), _widest_gap(rules, queue)
    horizon = _horizon(rules, queue)
    windows = [(earliest(f), min(rules.deadline(f), horizon)) for f in queue]
    if any(first > last for first, last in windows):
        return None, 0, "infeasible"
    times = [model.new_int_var(*window, "") for window in windows]
    are_alike = not (rules.closed or any(rules.starts) or any(f.runways for f in queue))
    lanes = [
        model.new_int_var(1, min(n + 1, runways) if are_alike else runways, "")
        for n in range(len(queue))
    ]
    for flight, time, lane in zip(queue, times, lanes, strict=True):
        _keep_runway_rules(model, rules, flight, time, lane)
    positions = _positions(model, rules.mps, len(queue))
    in_queue_order, kinds = rules.keeps_queue_order(queue), [*map(rules.kind, queue)]
    for i, j in combinations(range(len(queue)), 2):
        is_ordered = in_queue_order and kinds[i] == kinds[j]
        is_far = rules.mps is not None and j - i >= max(2 * rules.mps, 1)
        if windows[i][1] + widest < windows[j][0] and not (positions and not is_far):
            continue
        first = model.new_constant(1) if is_ordered or is_far else model.new_bool_var("")
        same = model.new_constant(1) if runways == 1 else model.new_bool_var("")
        model.add(lanes[i] == lanes[j]).only_enforce_if(same)
        model.add(lanes[i] != lanes[j]).only_enforce_if(~same)
        for a, b, holds in ((i, j, first), (j, i, ~first)):
            for runway, where in ((1, same), (2, ~same)):
                gap = rules.apart(rules.use(queue[a], 1), rules.use(queue[b], runway))
                model.add(times[a] + gap <= times[b]).only_enforce_if(holds, where)
            if positions and not is_far:
                model.add(positions[a] < positions[b]).only_enforce_if(holds)
    used = [rules.row(flight) for flight in queue]
    least = min(rules.matrix[a - 1][b - 1] for a in set(used) for b in set(used))
    assignments = [model.new_fixed_size_interval_var(time, least, "") for time in times]
    model.add_cumulative(assignments, [1] * len(assignments), runways)
    return _solved(model, rules, queue, times, seconds)


def cp_sat_from(hint, case, seconds):
    """Starts from `hint`, which is (name, runway, time) for each flight.

    This model grows with the flights, not with their pairs, so a whole day loads at once. It knows
    separations above 0, rates, deadlines, closures and own runways, in free order.
    """
    rules, queue, model = case.rules, queue_of(case.flights), cp_model.CpModel()
    assert not any([rules.keeps_queue_order(queue), rules.mps is not None, *rules.starts])
    assert not any([rules.neighbours_only, rules.stagger, rules.route_spacing])
    horizon, hinted = _horizon(rules, queue), {name: rest for name, *rest in hint}
    times, users = [], defaultdict(list)
    for flight in queue:
        time = model.new_int_var(earliest(flight), min(rules.deadline(flight), horizon), "")
        choices = {runway: model.new_bool_var("") for runway in rules.runways_of(flight)}
        model.add_exactly_one(choices.values())
        model.add_hint(time, hinted[flight.name][1])
        for runway, is_here in choices.items():
            model.add_hint(is_here, runway == hinted[flight.name][0])
            _keep_closures(model, rules, time, runway, is_here)
            users[rules.use(flight, runway)].append((time, is_here))
        times.append(time)

    def spans(use, length):
        new = model.new_optional_fixed_size_interval_var
        return [new(time, length, is_here, "") for time, is_here in users[use]]

    for runway in range(1, len(rules.starts) + 1):
        uses = [use for use in users if use.runway == runway]
        least = {use: min(rules.apart(use, follower) for follower in uses) for use in uses}
        model.add_no_overlap([span for use in uses for span in spans(use, least[use])])
        for leader, follower in product(uses, repeat=2):
            if (gap := rules.apart(leader, follower)) == least[leader]:
                continue
            wakes = spans(leader, gap)
            if leader == follower:
                model.add_no_overlap(wakes)
                continue
            # Wakes may overlap each other, but a follower's landing takes all the room there is.
            room, landings = math.ceil(gap / rules.apart(leader, leader)), spans(follower, 1)
            model.add_cumulative(wakes + landings, [1] * len(wakes) + [room] * len(landings), room)
    return _solved(model, rules, queue, times, seconds)


def _widest_gap(rules, queue):
    uses = {*rules.zeroth_landings(), *(rules.use(flight, 1) for flight in queue)}
    pairs = product({use._replace(runway=1) for use in uses}, repeat=2)
    return max(rules.stagger, *(rules.apart(*pair) for pair in pairs))


def _horizon(rules, queue):
    reopenings = [end for _, _, end in rules.closed if end < math.inf]
    calm = max(eta(queue[-1]), earliest(queue[-1]), *reopenings)
    return calm + len(queue) * _widest_gap(rules, queue)


def _solved(model, rules, queue, times, seconds):
    parts = _minimise(model, rules, queue, times, _horizon(rules, queue))
    value, bound, status = run_cp_sat(model, seconds)
    return None if value is None else Fraction(value, parts), Fraction(bound, parts), status


def _keep_runway_rules(model, rules, flight, time, lane):
    if not (rules.closed or flight.runways or any(rules.starts)):
        return
    for runway in range(1, len(rules.starts) + 1):
        if flight.runways and rules.names[runway - 1] not in flight.runways:
            model.add(lane != runway)
        is_here = model.new_bool_var("")
        model.add(lane != runway).only_enforce_if(~is_here)
        for zeroth in rules.zeroth_landings():
            lead = rules.apart(zeroth, rules.use(flight, runway))
            model.add(time >= lead).only_enforce_if(is_here)
        _keep_closures(model, rules, time, runway, is_here)


def _keep_closures(model, rules, time, runway, is_here):
    for closed_runway, first, end in rules.closed:
        if closed_runway in (None, runway):
            times = cp_model.Domain(first, min(end - 1, cp_model.INT_MAX)).complement()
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


def first_schedule(case):
    """What our search has when it is stopped as soon as it has any."""
    work = 1
    while not (found := searched(case.rules, case.flights, WorkLimit(work))).landings:
        assert found.status == "unknown"
        work *= 2
    return found


def _outcome(seconds, value, bound):
    if value is None:
        return f"no schedule after {seconds:.1f} s"
    return f"{value}, bound {bound}, gap {float(1 - bound / value):.2%}, in {seconds:.1f} s"


def main(folder, seconds=10):
    warnings.simplefilter("ignore", Notice)
    for case in disrupted_days(Path(folder)):
        _, rules, flights = case
        hint = first_schedule(case)
        taken, own = fastest(partial(searched, rules, flights, TimeLimit(float(seconds))), 1)
        for found in (hint, own) if own.landings else (hint,):
            check_schedule(rules, flights, found)
        peer = partial(cp_sat_from, landings_of(hint), case, float(seconds))
        their_time, (value, bound, _) = fastest(peer, 1)
        print(f"{case.name}, with a hint of {hint.value}")
        print(f"  ours    {_outcome(taken, own.value, own.bound)}")
        print(f"  CP-SAT  {_outcome(their_time, value, bound)}", flush=True)
        assert max(own.bound, bound) <= min(own.value or hint.value, value or hint.value)


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
