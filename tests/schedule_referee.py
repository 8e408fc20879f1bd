"""Chapter 7's model, written from its definition: a checker, and brute force."""

from itertools import combinations, product


def queue_of(flights):
    return sorted(flights, key=lambda flight: flight.eta or 0)


def is_free(flights, mps):
    return mps is None and all(f.eta is None and f.latest is None for f in flights)


def load(flight):
    return 1 if flight.passengers is None else flight.passengers


def check(matrix, flights, landings, objective, starts, mps):
    """Asserts that (name, runway, time) in this order break no rule, and returns their value."""
    queue = queue_of(flights)
    place = {flight.name: n for n, flight in enumerate(queue)}
    assert sorted(name for name, _, _ in landings) == sorted(place)
    rows = [(queue[place[name]], runway, time) for name, runway, time in landings]
    for position, (flight, runway, time) in enumerate(rows):
        assert 1 <= runway <= len(starts)
        assert time >= (flight.eta or 0)
        assert flight.latest is None or time <= flight.latest
        assert mps is None or abs(place[flight.name] - position) <= mps
        if start := starts[runway - 1]:
            assert time >= matrix[start - 1][flight.category - 1]
    in_queue_order = not is_free(flights, mps)
    for (leader, one, early), (follower, other, late) in combinations(rows, 2):
        assert early <= late
        assert one != other or late - early >= matrix[leader.category - 1][follower.category - 1]
        if in_queue_order and leader.category == follower.category:
            assert place[leader.name] < place[follower.name]
    if objective == "llt":
        return rows[-1][2]
    return sum(load(flight) * (time - (flight.eta or 0)) for flight, _, time in rows)


def check_schedule(matrix, flights, schedule, objective="tpd", starts=(0,), mps=None):
    landings = [(each.flight, each.runway, each.time) for each in schedule.landings]
    assert schedule.value == check(matrix, flights, landings, objective, starts, mps)
    assert schedule.bound <= schedule.value
    assert (schedule.status == "optimal") == (schedule.bound == schedule.value)


def _orders(queue, mps, any_order, landed=()):
    if len(landed) == len(queue):
        yield [queue[place] for place in landed]
    waiting = [place for place in range(len(queue)) if place not in landed]
    for place in waiting:
        overtakes = any(p < place and queue[p].category == queue[place].category for p in waiting)
        if (any_order or not overtakes) and (mps is None or abs(place - len(landed)) <= mps):
            yield from _orders(queue, mps, any_order, (*landed, place))


def brute_force(matrix, flights, objective, starts, mps, neighbours_only=False):
    """The least value over every order and every choice of runways; None if there is none."""
    values = []
    for order in _orders(queue_of(flights), mps, is_free(flights, mps)):
        for runways in product(range(len(starts)), repeat=len(order)):
            lanes = [[(start, 0)] if start else [] for start in starts]
            now = delay = 0
            for flight, runway in zip(order, runways, strict=True):
                leaders = lanes[runway][-1:] if neighbours_only else lanes[runway]
                clear = [time + matrix[x - 1][flight.category - 1] for x, time in leaders]
                now = max(now, flight.eta or 0, *clear)
                if flight.latest is not None and now > flight.latest:
                    break
                lanes[runway].append((flight.category, now))
                delay += load(flight) * (now - (flight.eta or 0))
            else:
                values.append(now if objective == "llt" else delay)
    return min(values, default=None)
