"""Random orders on random traffic. The referee judges every plan, from the test's own books."""

import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from asp_console import Flight, simulate
from asp_console.flights.model.checker import broken_rule
from asp_console.flights.model.stopping import WorkLimit
from asp_console.flights.model.traffic import value_of
from asp_console.flights.scheduler.search import find_schedule
from asp_console.live.replanning import clock
from asp_console.live.replanning import update as updating
from asp_console.live.replanning.first_gap import repaired_plan
from asp_console.live.replanning.planner import revise
from asp_console.live.replanning.review import debrief_of
from asp_console.live.situation import new_waivers
from tests.flights.referee import Rules, brute_force, check, fcfs_schedule, queue_of
from tests.live.desk import Desk

pytestmark = pytest.mark.slow

NAMES, ROUTES = ("L", "R"), ("", "N", "N", "S")


def random_case(rng, count=10):
    """The matrix may have zeros, and may break the triangle inequality."""
    runways = rng.choice([1, 2])
    rules = Rules(
        [[rng.choice([0, 40, 60, 90, 200]) for _ in range(3)] for _ in range(3)],
        rng.choice(["tpd", "tpd", "llt", "cost"]),
        starts=tuple(rng.choice([0, 0, 0, 2]) for _ in range(runways)),
        mps=rng.choice([None, 0, 1, 3]),
        overtake=True,
        names=NAMES[:runways],
        stagger=rng.choice([0, 0, 25]),
        rate=rng.choice([None, None, 50]),
        max_delay=rng.choice([None, None, 600]),
        neighbours_only=rng.random() < 0.4,
        route_spacing=rng.choice([0, 0, 130]),
        departure_rate=rng.choice([None, None, 25]),
    )
    change = rng.choice([100, 400, 900])
    curfew, other_end = (1, change, math.inf), (runways, -math.inf, change)
    rules = replace(rules, closed=rng.choice([(), (), (curfew,), (curfew, other_end)[:runways]]))
    flights, eta = [], 0
    for number in range(count):
        eta += rng.choice([0, 10, 60, 150])
        latest = eta + rng.choice([0, 200, 700]) if rng.random() < 0.2 else None
        earliest = max(eta - rng.choice([0, 40]), 0) if rules.objective == "cost" else eta
        if latest is None and rng.random() < 0.15:
            earliest = eta + rng.choice([30, 250])
        own = (rng.choice(rules.names),) if rng.random() < 0.15 else ()
        flight = Flight(f"F{number}", rng.randint(1, 3), eta, latest, rng.choice([0, 1, 80, 300]))
        operation, route = rng.choice(["arrival", "arrival", "departure"]), rng.choice(ROUTES)
        flights.append(
            replace(flight, earliest=earliest, runways=own, operation=operation, route=route)
        )
    look_ahead, freeze = rng.choice(
        [(900, 300), (400, 100), (200, 200), (50, 150), (300, 0), (0, 0)]
    )
    return rules, queue_of(flights), {"look_ahead": look_ahead, "freeze": freeze}


def settings(rules):
    """As keywords of `simulate`, with each value as it would be typed."""
    closed = [
        f"{NAMES[r - 1]}={a}..{b}".replace("-inf", "").replace("inf", "")
        for r, a, b in rules.closed
    ]
    limits = ("mps", "rate", "max_delay", "stagger", "route_spacing", "departure_rate", "objective")
    return {name: value for name in limits if (value := getattr(rules, name)) is not None} | {
        "runways": ",".join(rules.names) + ",",
        "start": ",".join(map(str, rules.starts)),
        "closed": closed,
        "neighbours": rules.neighbours_only,
    }


def open_desk(rules, flights, timing):
    rows = [
        f"{f.name},{f.category},{f.eta},{f.earliest},{'' if f.latest is None else f.latest},"
        f"{f.passengers},{'/'.join(f.runways)},{f.operation},{f.route}"
        for f in flights
    ]
    header = "flight,category,eta,earliest,latest,passengers,runway,operation,route"
    Path("day.csv").write_text("\n".join([header, *rows]))
    matrix = "; ".join(" ".join(map(str, row)) for row in rules.matrix)
    options = settings(rules) | timing
    words = [f"--closed {each}" for each in options.pop("closed")]
    words += ["--neighbours"] * options.pop("neighbours")
    words += [f"--{name.replace('_', '-')} {value}" for name, value in options.items()]
    return Desk(f"day.csv --times seconds --matrix '{matrix}' {' '.join(words)}")


def random_order(rng, desk, rules, books, slots):
    """The words, and the flights as they will be if it is obeyed."""
    now, books = desk.situation.now, dict(books)
    name = rng.choice([strip.callsign for strip in desk.situation.active] or ["F0"])
    runway, time = rng.choice(rules.names), now + rng.choice([0, 1, 90, 350, 600, 1300])
    words = rng.choice(
        [
            *[["ADVANCE"], ["ADVANCE", f"+{rng.choice([1, 100, 250])}"]] * 2,
            ["ADD", f"N{rng.randrange(10**6)}", rng.randint(1, 3), time, 50, "VIA", "N"],
            *(["REMOVE", name], ["RETIME", name, time], ["GO-AROUND", name, rng.choice([0, 600])]),
            *(["FIX", name], ["FIX", name, time, "ON", runway], ["FIX", name, "ON", runway]),
            *(["RELEASE", name], ["EMERGENCY", name], ["OPEN", runway], ["OPEN"]),
            *(["CLOSE", runway], ["CLOSE", runway, f"{time}.."]),
            ["CLOSE", rng.choice([runway, "ALL"]), f"{time}..{time + rng.choice([30, 400])}"],
        ]
    )
    if words[0] == "ADD":
        books[words[1]] = Flight(words[1], words[2], time, None, 50, time, route="N")
    elif words[0] == "REMOVE":
        books.pop(name, None)
    elif words[0] == "RETIME" and name in books:
        early = max(books[name].eta - books[name].earliest, 0)
        earliest = max(time, slots[name]) if name in slots else time - early
        books[name] = replace(books[name], eta=time, earliest=earliest)
    elif words[0] == "GO-AROUND" and name in desk.plan:
        books[name] = replace(books[name], earliest=desk.plan[name][1] + words[2])
    return words, books


def known_at(flight, situation):
    return max(flight.eta, flight.earliest) - situation.look_ahead


def assert_rules_hold(desk, rules, books, keeps_its_queue):
    situation, plan = desk.situation, desk.plan
    strips = [*situation.landed, *situation.active]
    assert sorted(s.callsign for s in (*strips, *situation.coming)) == sorted(books)
    assert all(known_at(books[s.callsign], situation) > situation.now for s in situation.coming)
    waived = {(w.flight, w.rule) for strip in strips for w in situation.waivers(strip)}
    late = {name for name in plan if plan[name][1] > rules.deadline(books[name])}
    assert late == {name for name, rule in waived if rule == "deadline"}
    queue = [strip.callsign for strip in sorted(strips, key=lambda strip: strip.place)]
    if keeps_its_queue:
        assert queue == list(books)[: len(queue)]
    if rules.mps is not None:
        shifted = {x for n, x in enumerate(plan) if abs(queue.index(x) - n) > rules.mps}
        assert shifted == {name for name, rule in waived if rule == "mps"}
    closed = [(r, a, math.inf if b > 10**20 else b) for r, a, b in situation.airport.closures]
    for strip in situation.holding:
        runways = (
            [strip.fixed_runway] if strip.fixed_runway else rules.runways_of(books[strip.callsign])
        )
        assert all(replace(rules, closed=closed).closes_for_good(r) < math.inf for r in runways)
    if plan:
        check(
            replace(rules, mps=None, max_delay=None, closed=closed),
            [replace(books[name], latest=None) for name in plan],
            [(name, *landing) for name, landing in plan.items()],
        )


def assert_pins_stay(desk, before, old, words):
    """Only an order moves a frozen or fixed flight, or puts one among the frozen."""
    plan, named = desk.plan, words[1] if words[1:] else None
    urgent = {s.callsign for s in before.active if s.is_emergency and words[0] != "ADVANCE"}
    fixed = {strip.callsign for strip in before.active if strip.is_time_fixed}
    # Under --neighbours, the flight behind one that an order moves may have to drop back.
    drops_back = before.neighbours_only and words[0] != "ADVANCE"
    edge = before.now + before.freeze
    for name, (runway, time) in old.items():
        is_closed = words[0] == "CLOSE" and named in ("ALL", NAMES[runway - 1])
        is_ordered = name in {named, *urgent} or is_closed
        if time <= before.now or ((time <= edge or name in fixed) and not is_ordered):
            now = plan.get(name, (runway, math.inf))
            assert now == (runway, time) or (drops_back and now[1] > time > before.now)
    for name, (runway, time) in plan.items():
        has_dropped_back = drops_back and name in old and time > old[name][1]
        if old.get(name) != (runway, time) and name not in urgent and not has_dropped_back:
            assert time >= edge or (name == named and words[0] in ("FIX", "EMERGENCY"))
    for strip in desk.situation.planned:
        assert strip.fixed_runway in (None, strip.runway_time.runway)


def assert_debrief_is_fair(desk, rules, books):
    """Each baseline keeps the rules on the flights and closures as the orders left them."""
    situation, flights = desk.situation, [replace(books[x], latest=None) for x in desk.plan]
    if not flights:
        return
    steps = [*(step.before for step in desk.run.history), situation]
    debrief = debrief_of(steps, revise, lambda t, start: find_schedule(t, WorkLimit(50_000), start))
    closed = [(r, a, math.inf if b > 10**20 else b) for r, a, b in situation.airport.closures]
    # A closure may begin a second later for the planner, if that has just used the runway.
    later = [(r, a + 1, b) for r, a, b in closed]
    free = replace(rules, mps=None, max_delay=None, closed=closed)

    def value(judge, landings):
        return check(judge, flights, [(x.flight, x.runway, x.time) for x in landings])

    assert value(free, debrief.hindsight.landings) <= value(free, debrief.controller.landings)
    if debrief.planner_alone:
        value(replace(free, closed=later), debrief.planner_alone.landings)
    if debrief.fcfs:
        value(free, debrief.fcfs)
    assert not desk.refusal("DEBRIEF")


def play(seed, steps=25):
    rng = random.Random(seed)
    rules, flights, timing = random_case(rng)
    desk, books = open_desk(rules, flights, timing), {f.name: f for f in flights}
    slots = {f.name: f.earliest for f in flights if f.earliest > f.eta}
    trail, keeps_its_queue = [], True
    for _ in range(steps):
        before, old = desk.situation, desk.plan
        words, new_books = random_order(rng, desk, rules, books, slots)
        if desk.refusal(" ".join(map(str, words))):
            continue
        trail.append(before)
        books = new_books
        keeps_its_queue &= words[0] not in ("ADD", "RETIME", "GO-AROUND")
        assert_rules_hold(desk, rules, books, keeps_its_queue)
        assert_pins_stay(desk, before, old, words)
        if new_waivers(before, desk.situation):
            assert words[0] != "FIX"
            assert "was relaxed for" in desk.said
    assert_debrief_is_fair(desk, rules, books)
    for order in (*["OPEN"] * 3, "ADVANCE END", "SAVE plan.json"):
        before = desk.situation
        if not desk.refusal(order) and desk.situation is not before:
            trail.append(before)
    assert sorted(strip.callsign for strip in desk.situation.landed) == sorted(books)
    assert_rules_hold(desk, rules, books, keeps_its_queue)
    desk.do("SAVE run.txt")
    resumed = Desk("RESUME run.txt")
    for before in reversed(trail):
        assert resumed.do("UNDO").situation == desk.do("UNDO").situation == before


@pytest.mark.parametrize("seed", range(24))
def test_random_orders(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(updating, "_LANDINGS_BEFORE_DUMMIES", 1)
    play(seed)


@pytest.mark.parametrize("seed", range(6))
def test_flights_not_yet_known_change_nothing(seed, monkeypatch):
    monkeypatch.setattr(updating, "_LANDINGS_BEFORE_DUMMIES", 1)
    rules, flights, timing = random_case(random.Random(seed), 14)
    whole = open_desk(rules, flights, timing)
    until = max(known_at(flights[8], whole.situation), whole.situation.now + 1)
    known = [f for f in flights if known_at(f, whole.situation) <= until]
    part = open_desk(rules, known, timing)
    assert len(known) < len(flights)
    assert whole.do(f"ADVANCE {until}").plan == part.do(f"ADVANCE {until}").plan
    assert whole.do(f"REMOVE {flights[-1].name}").plan == part.plan


def judge_updates(seed):
    rules, flights, timing = random_case(random.Random(seed), 5)
    rules = replace(rules, mps=None, objective="llt" if seed % 2 else "tpd")

    def judged(update):
        revision, traffic, start = revise(update), update.lenient, repaired_plan(update)
        same = [
            replace(
                Flight(*f[:2], f.eta, f.latest, f.passengers, f.earliest),
                runways=tuple(NAMES[runway - 1] for runway in f.runways),
                operation=f.operation,
                route=f.route,
            )
            for f in traffic.queue
        ]
        best = brute_force(replace(rules, max_delay=None, starts=traffic.airport.starts), same)
        down = update.previous_plan[: update.landed_count]
        if not revision.is_forced and down and 0 in map(min, rules.matrix):
            # Brute force may put a flight before one that has landed in the same second.
            return revision
        if best is None:
            assert revision.is_forced
            return revision
        assert not broken_rule(traffic, revision.assignments)
        assert value_of(traffic, revision.assignments) == best
        if rules.objective == "tpd" and not broken_rule(traffic, start):
            assert value_of(traffic, start) > best or revision.assignments == start
        return revision

    end = clock.run_to_end(open_desk(rules, flights, timing).situation, judged)
    assert len(end.landed) == len(flights) or rules.closed


@pytest.mark.parametrize("seed", range(16))
def test_each_update_is_optimal_and_changes_only_for_a_gain(seed):
    judge_updates(seed)


def judge_simulation(seed):
    rules, flights, timing = random_case(random.Random(seed), 5)
    rules = replace(rules, objective="llt" if seed % 2 else "tpd")
    result = simulate(rules.matrix, flights, **settings(rules), **timing)
    best, fcfs = brute_force(rules, flights), fcfs_schedule(rules, flights)
    assert result.hindsight.value == best
    assert {(x.flight, x.runway, x.time) for x in result.fcfs} == set(
        fcfs if len(fcfs) == len(flights) else ()
    )
    landings = [(x.flight, x.runway, x.time) for x in result.live.landings]
    if not result.live.unfitted:
        assert check(rules, flights, landings) == result.live.value >= best
    elif landings:
        undue = [replace(flight, latest=None) for flight in flights]
        check(replace(rules, mps=None, max_delay=None), undue, landings)
    else:
        assert rules.closed


@pytest.mark.filterwarnings("ignore::asp_console.Notice")
@pytest.mark.parametrize("seed", range(24))
def test_simulate_agrees_with_the_referee(seed):
    judge_simulation(seed)
