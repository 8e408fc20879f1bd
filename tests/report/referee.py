"""Independent answers: enumeration and the recursion as printed. Nothing of the product is used."""

from functools import cache
from itertools import permutations, product


def measures(matrix, passengers, start, sequence):
    """(LLT, TPD) of one runway's sequence."""
    now = delay = 0
    for category in sequence:
        now += matrix[start - 1][category - 1] if start else 0
        delay += now * passengers[category - 1]
        start = category
    return now, delay


def sequences(planes):
    """Every distinct landing order, in lexicographic order."""
    if not any(planes):
        yield ()
    for x, count in enumerate(planes):
        if count:
            for rest in sequences((*planes[:x], count - 1, *planes[x + 1 :])):
                yield (x + 1, *rest)


def shifts(queue, sequence):
    places = {x: [n for n, y in enumerate(queue) if y == x] for x in queue}
    return [places[x].pop(0) - n for n, x in enumerate(sequence)]


def within(queue, mps):
    planes = tuple(queue.count(x) for x in range(1, max(queue) + 1))
    return [s for s in sequences(planes) if all(abs(shift) <= mps for shift in shifts(queue, s))]


def grouped(planes):
    present = [x for x, count in enumerate(planes, 1) if count]
    return [
        tuple(x for x in order for _ in range(planes[x - 1])) for order in permutations(present)
    ]


def best(matrix, passengers, objective, start, candidates):
    """(value, sequence), the smallest sequence among equals."""
    return min((measures(matrix, passengers, start, s)[objective - 1], s) for s in candidates)


def best_partition(matrix, passengers, objective, starts, planes):
    """(value, one sequence per runway), the smallest vectors among equals."""

    @cache
    def one_runway(start, share):
        return best(matrix, passengers, objective, start, sequences(share))

    def partitions(left, runways):
        if runways == 1:
            yield (left,)
            return
        for share in product(*(range(count + 1) for count in left)):
            rest = tuple(a - b for a, b in zip(left, share, strict=True))
            yield from ((share, *more) for more in partitions(rest, runways - 1))

    results = []
    for shares in partitions(tuple(planes), len(starts)):
        values, orders = zip(*map(one_runway, starts, shares), strict=True)
        results.append((max(values) if objective == 1 else sum(values), shares, orders))
    value, _, orders = min(results)
    return value, orders


def recursion(matrix, passengers, objective, start, planes, queue=None, mps=None):
    """Equations (4.1)-(4.6) and (5.1), for sizes that enumeration cannot reach."""
    places = [[n for n, y in enumerate(queue or (), 1) if y == x + 1] for x in range(len(planes))]

    @cache
    def value(last, left):
        if not any(left):
            return 0, ()
        weight = 1 if objective == 1 else sum(k * p for k, p in zip(left, passengers, strict=True))
        position = sum(planes) - sum(left) + 1
        options = [(float("inf"), ())]
        for x, count in enumerate(left):
            if count and (queue is None or abs(places[x][-count] - position) <= mps):
                cost, rest = value(x + 1, (*left[:x], count - 1, *left[x + 1 :]))
                gap = matrix[last - 1][x] if last else 0
                options.append((weight * gap + cost, (x + 1, *rest)))
        return min(options)

    return value(start, tuple(planes))


def random_data(rng, size):
    """An asymmetric matrix and passengers; the small ranges make ties and zeros common."""
    top = rng.choice([1, 3, 10, 250])
    matrix = [[rng.randint(0, top) for _ in range(size)] for _ in range(size)]
    most = rng.choice([2, 400])
    return matrix, [rng.randint(0, most) for _ in range(size)]


def random_planes(rng, size, most):
    planes = [0] * size
    for _ in range(rng.randint(0, most)):
        planes[rng.randrange(size)] += 1
    return tuple(planes)
