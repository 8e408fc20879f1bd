"""Makes the hints for airland.py again: python -m tests.flights.scheduler.proofs.make_hints FOLDER

ASP Console finds the schedules and the subproblems' optima. The multipliers are tuned here.
"""

import json
import sys
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import numpy as np

from asp_console import Flight, schedule
from tests.flights.scheduler.proofs.airland import FINE, HINTS, cost, kinds_of, read

FILES = [f"airland{number}.txt" for number in range(9, 14)]
TIME_LIMIT = 600
ROUNDS = 1500
# A step keeps this share of the last one's direction, and shrinks to this share of the first.
MOMENTUM, LAST_STEP = 0.8, 0.01


def best_times(aircraft, separations, members):
    """An optimal landing time for each of these aircraft, alone on the runway."""
    kind, gaps = kinds_of(members, separations)
    flights = []
    for i, k in zip(members, kind, strict=True):
        earliest, target, latest, *cents = aircraft[i]
        early, late = (Decimal(each) / 100 for each in cents)
        flights.append(Flight(str(i), k + 1, target, latest, 1, earliest, early, late))
    found = schedule(gaps, flights, objective="cost", overtake=True, time_limit=TIME_LIMIT)
    assert found.status == "optimal"
    return {int(each.flight): each.time for each in found.landings}


def cost_of(aircraft, times, members):
    return sum(cost(aircraft[i], times[i]) for i in members)


def subproblems_of(aircraft, separations, times):
    """Runs of the schedule that would cost no less alone.

    It is cut wherever the runway idles. A run that does better alone must then be in the way of a
    neighbour, and is joined to the one that it comes closest to.
    """
    order = sorted(times, key=times.get)
    waiting = [order[:1]]
    for i, j in pairwise(order):
        if times[j] - times[i] > separations[i][j]:
            waiting.append([])
        waiting[-1].append(j)
    finished = []
    while waiting:
        run = waiting.pop(0)
        alone = best_times(aircraft, separations, run)
        if cost_of(aircraft, alone, run) == cost_of(aircraft, times, run):
            finished.append(run)
            continue
        room_before = min(alone.values()) - times[finished[-1][-1]] if finished else np.inf
        room_after = times[waiting[0][0]] - max(alone.values()) if waiting else np.inf
        waiting.insert(
            0, finished.pop() + run if room_before < room_after else run + waiting.pop(0)
        )
    return [run for run in finished if cost_of(aircraft, times, run)]


def best_path(earnings, kind, gaps):
    """The most that a runway gains from `earnings` by aircraft and time, and whom it lands."""
    span, block = earnings.shape[1], gaps.min()
    best = np.array([earnings[kind == k].max(axis=0) for k in range(len(gaps))])
    gain = np.zeros((len(gaps), span + gaps.max()))
    followers = np.arange(len(gaps))[None, :, None]
    for end in range(span, 0, -block):
        times = np.arange(max(end - block, 0), end)
        landing = best[:, times] + gain[followers, gaps[:, :, None] + times].max(axis=1)
        rising = np.maximum.accumulate(landing[:, ::-1], axis=1)[:, ::-1]
        gain[:, times] = np.maximum(rising, gain[:, [end]])
    ready, landed = np.zeros(len(gaps), dtype=int), []
    while (gains := gain[followers.ravel(), ready]).max() > 0:
        k = gains.argmax()
        time = np.flatnonzero(gain[k] == gains[k])[-1]
        landed.append(np.where(kind == k, earnings[:, time], -np.inf).argmax())
        ready = time + gaps[k]
    return gain[:, 0].max(), landed


def multipliers_for(aircraft, kind, gaps, optimum):
    """Find multipliers by subgradient ascent: up for an aircraft left out, down for a repeat."""
    earliest, target, latest, early, late = np.array(aircraft).T[:, :, None]
    times = np.arange(earliest.min(), latest.max() + 1)
    costs = np.maximum(late * (times - target), early * (target - times))
    costs = np.where((earliest <= times) & (times <= latest), costs, np.inf)
    multipliers = best_multipliers = np.full(len(aircraft), optimum / len(aircraft))
    best, drift = -np.inf, 0
    for step in np.geomspace(1, LAST_STEP, ROUNDS):
        gain, landed = best_path(multipliers[:, None] - costs, np.array(kind), np.array(gaps))
        if (bound := multipliers.sum() - gain) > best:
            best, best_multipliers = bound, multipliers
        missing = 1 - np.bincount(landed, minlength=len(multipliers))
        if best > optimum - 1 or not missing.any():
            break
        drift = MOMENTUM * drift + missing
        multipliers = np.maximum(
            multipliers + step * (optimum - bound) * drift / (missing @ missing), 0
        )
    return [int(FINE * multiplier) for multiplier in best_multipliers]


def hints_for(path):
    aircraft, separations = read(path)
    everyone = range(len(aircraft))
    times, subproblems = best_times(aircraft, separations, everyone), []
    for members in map(sorted, subproblems_of(aircraft, separations, times)):
        bound, own = cost_of(aircraft, times, members), [aircraft[i] for i in members]
        multipliers = multipliers_for(own, *kinds_of(members, separations), bound)
        subproblems.append({"aircraft": members, "bound": bound, "multipliers": multipliers})
    value = cost_of(aircraft, times, everyone)
    return {"cost": value, "times": [times[i] for i in everyone], "subproblems": subproblems}


def main(folder):
    text = json.dumps({name: hints_for(Path(folder, name)) for name in FILES}, separators=",:")
    HINTS.write_text(text.replace('{"aircraft"', '\n{"aircraft"').replace('"airland', '\n"airland'))


if __name__ == "__main__":
    main(*sys.argv[1:])
