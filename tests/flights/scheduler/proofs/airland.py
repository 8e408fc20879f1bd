"""Proves the optima of OR-Library's airland9 to airland13 on one runway, without ASP Console.

    python tests/flights/scheduler/proofs/airland.py FOLDER [HINTS]

The hints give each file's landing times, and divide its aircraft into subproblems, each with a
lower bound and a Lagrangian multiplier per aircraft. The hints are not trusted: a wrong hint can
only make the proof fail. Costs are in cents. Times are integers, which loses nothing, since the
files' times are integers too.
"""

import json
import sys
from collections import defaultdict, namedtuple
from fractions import Fraction
from itertools import accumulate, pairwise, permutations, product
from math import inf
from pathlib import Path

HINTS = Path(__file__).with_name("airland-hints.json")
# Multipliers are whole numbers of this fraction of a cent.
FINE = 256

Aircraft = namedtuple("Aircraft", "earliest target latest early late")


def require(holds, fault):
    if not holds:
        raise ValueError(fault)


def read(path):
    """The aircraft, and the separations by leader and follower."""
    count, _, *words = path.read_text().split()
    width = 6 + int(count)
    require(len(words) == int(count) * width, "this is not a file of OR-Library's form")
    aircraft, separations = [], []
    for row in (words[at : at + width] for at in range(0, len(words), width)):
        cents = [100 * Fraction(word) for word in row[4:6]]
        require(all(c >= 0 and c.denominator == 1 for c in cents), "a cost is not in whole cents")
        aircraft.append(Aircraft(*map(int, row[1:4]), *map(int, cents)))
        separations.append([int(word) for word in row[6:]])
    return aircraft, separations


def cost(a, time):
    return a.late * (time - a.target) if time > a.target else a.early * (a.target - time)


def schedule_cost(aircraft, separations, times):
    require(len(times) == len(aircraft), "the hints are for another number of aircraft")
    for i, (a, time) in enumerate(zip(aircraft, times, strict=True)):
        require(a.earliest <= time <= a.latest, f"aircraft {i + 1} lands outside its window")
    for i, j in permutations(range(len(times)), 2):
        require(separations[i][j] > 0, "the method needs separations above 0")
        if 0 <= times[j] - times[i] < separations[i][j]:
            raise ValueError(f"aircraft {j + 1} is too close behind {i + 1}")
    return sum(map(cost, aircraft, times))


def kinds_of(members, separations):
    """Each member's kind, and the gaps between kinds. Two of a kind can swap their times."""
    s, kinds = separations, []

    def are_alike(i, j):
        others = (k for k in members if k not in (i, j))
        return s[i][j] == s[j][i] and all((s[i][k], s[k][i]) == (s[j][k], s[k][j]) for k in others)

    for i in members:
        if own := next((kind for kind in kinds if are_alike(i, kind[0])), None):
            own.append(i)
        else:
            kinds.append([i])
    # One that is alone of its kind never follows itself, so any gap will do for that.
    widest = max((s[i][j] for i, j in permutations(members, 2)), default=1)
    gaps = [
        [min((s[i][j] for i, j in product(a, b) if i != j), default=widest) for b in kinds]
        for a in kinds
    ]
    return [next(n for n, kind in enumerate(kinds) if i in kind) for i in members], gaps


def goes_first(a, b):
    """If b lands before a, and they are of one kind, swapping the two costs nothing."""
    is_sooner = a.earliest <= b.earliest and a.target <= b.target and a.latest <= b.latest
    return is_sooner and a.late >= b.late and a.early <= b.early


def gains_behind(aircraft, kind, gaps, multipliers):
    """Solve the Lagrangian relaxation: the most that the runway can gain, by last kind and time.

    The runway may land any aircraft any number of times, and gains its multiplier minus its cost.
    """
    best = [defaultdict(int) for _ in gaps]
    for a, k, multiplier in zip(aircraft, kind, multipliers, strict=True):
        for time in range(a.earliest, a.latest + 1):
            best[k][time] = max(best[k][time], multiplier - FINE * cost(a, time))
    gain, behind = [{} for _ in gaps], [{} for _ in gaps]
    for time in range(max(a.latest for a in aircraft), min(a.earliest for a in aircraft) - 1, -1):
        for k, row in enumerate(gaps):
            behind[k][time] = max([gain[x].get(time + gap, 0) for x, gap in enumerate(row)])
            landing = best[k][time] + behind[k][time] if best[k].get(time) else 0
            gain[k][time] = max(gain[k].get(time + 1, 0), landing)
    return behind


def has_cheaper(aircraft, kind, gaps, multipliers, bound):
    """Search for a schedule that costs less than `bound`. False proves that none exists.

    This is dynamic programming with one landing per stage. A state is the set still to land and
    the kind of the last landing. Each state has a Pareto front of (time, cost) pairs.
    """
    everyone, limit = frozenset(range(len(aircraft))), FINE * (bound - 1)
    behind, ahead = gains_behind(aircraft, kind, gaps, multipliers), defaultdict(set)
    for (i, a), (j, b) in permutations(enumerate(aircraft), 2):
        if kind[i] == kind[j] and goes_first(a, b) and (a != b or i < j):
            ahead[j].add(i)
    # What a landing at each time adds to the estimate, and the least of that from each time on.
    adds, least = [], []
    for a, k, multiplier in zip(aircraft, kind, multipliers, strict=True):
        times = range(a.latest, a.earliest - 1, -1)
        adds.append({t: FINE * cost(a, t) - multiplier - behind[k][t] for t in times})
        least.append(dict(zip(times, accumulate(adds[-1].values(), min), strict=True)))

    def estimate(left, last, time, spent):
        """Return a lower bound for this partial schedule, in the unit of the multipliers."""
        total = FINE * spent - behind[last][time]
        for j in left:
            a, soonest = aircraft[j], time + gaps[last][kind[j]]
            if soonest > a.latest:
                return inf
            total += max(multipliers[j], FINE * a.late * (soonest - a.target))
        return total

    def front_of(left, last, costs):
        front, cheapest = [], inf
        for time, spent in sorted(costs.items()):
            if spent < cheapest:
                cheapest = spent
                front += [(time, spent)] if estimate(left, last, time, spent) <= limit else []
        return front

    states = {(everyone, 0): [(-inf, 0)]}
    for _ in everyone:
        reached = defaultdict(dict)
        for (left, last), front in states.items():
            room = limit - sum(multipliers[j] for j in left)
            for j in (j for j in left if ahead[j].isdisjoint(left)):
                a, gap, costs = aircraft[j], gaps[last][kind[j]], {}
                # A pair serves until the next, which is cheaper. Waiting past the target is no use.
                for (time, spent), (following, _) in pairwise([*front, (inf, 0)]):
                    first, spare = max(time + gap, a.earliest), room - FINE * spent
                    if least[j].get(first, inf) <= spare:
                        end = min(max(first, a.target) + 1, a.latest + 1, following + gap)
                        times = (t for t in range(first, end) if adds[j][t] <= spare)
                        costs.update((t, spent + cost(a, t)) for t in times)
                known = reached[left - {j}, kind[j]] if costs else {}
                known.update((t, c) for t, c in costs.items() if c < known.get(t, inf))
        states = {s: front for s, costs in reached.items() if (front := front_of(*s, costs))}
    return any(spent < bound for front in states.values() for _, spent in front)


def proved_cost(path, hints):
    aircraft, separations = read(path)
    value = schedule_cost(aircraft, separations, hints["times"])
    require(value == hints["cost"], f"the schedule costs {value} cents, not {hints['cost']}")
    # Leaving aircraft out never raises a schedule's cost, so the subproblems' bounds add up.
    used = [i for subproblem in hints["subproblems"] for i in subproblem["aircraft"]]
    require(
        len(used) == len(set(used) & set(range(len(aircraft)))), "the subproblems overlap or stray"
    )
    require(
        sum(subproblem["bound"] for subproblem in hints["subproblems"]) >= value,
        "the bounds fall short",
    )
    for number, subproblem in enumerate(hints["subproblems"], 1):
        members, multipliers, bound = (
            subproblem["aircraft"],
            subproblem["multipliers"],
            subproblem["bound"],
        )
        kind, gaps = kinds_of(members, separations)
        if has_cheaper([aircraft[i] for i in members], kind, gaps, multipliers, bound):
            raise ValueError(f"subproblem {number} may cost less than its bound of {bound} cents")
    return value


def main(folder, hints=HINTS):
    name = hints
    try:
        # Whole numbers only: NaN, for one, would pass any comparison that drops a pair.
        claims = json.loads(Path(hints).read_text(), parse_float=int, parse_constant=int)
        for name, claim in claims.items():
            value = proved_cost(Path(folder, name), claim)
            print(f"{name}: the optimum is {value // 100}.{value % 100:02}", flush=True)
    except (OSError, ValueError, KeyError, TypeError) as fault:
        sys.exit(f"{name}: not proved: {fault}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
