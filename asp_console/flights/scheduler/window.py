"""The labels of the window search, and the data of the flights in its reference order.

The *reference order* is a list of all flights, and a flight's index in it is its *rank*. A label's
*window* holds the first few flights of that order that have not landed. Only they may land next, so
a flight can move forward by less than the window's size, and back by any number of positions.

The transition is that of `transitions.py`, and keeps every rule. Times are floating-point numbers
for speed. That is safe because every schedule is timed again in integers before it is used.
"""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array
from .instance import Instance, ScaledSchedule

# Single precision holds every whole number up to twice this.
_SINGLE_PRECISION_LIMIT = 2**23


class Labels(NamedTuple):
    """All labels of one stage.

    Attributes:
        window: Shape (size, labels). The ranks of the window's flights, in their planned order.
        cost: Shape (labels,). The cost of the landings so far.
        ready: Shape (labels, runways, columns). The ready times, with a column for each category
            and then for each spacing group.
        opens: Shape (runways, labels). The first time that the last landing and the stagger allow.
        leader: Shape (runways, labels). The category of each runway's last landing.
        leader_time: Shape (runways, labels). The time of that landing.
    """

    window: Array
    cost: Array
    ready: Array
    opens: Array
    leader: Array
    leader_time: Array


class Landings(NamedTuple):
    """Landings that may come next. Every array has shape (landings,).

    Attributes:
        label: The label that the landing extends.
        move: How the label's window is reordered, as a column of `_moves`.
        rank: The flight.
        runway: Its runway.
        time: Its time.
    """

    label: Array
    move: Array
    rank: Array
    runway: Array
    time: Array

    def only(self, chosen: Array) -> "Landings":
        """Return the landings at these indexes."""
        return Landings(*(array.take(chosen) for array in self))


def _moves(size: int, reorders: bool) -> Array:
    """Return the ways to reorder a window before its first flight lands, one in each column.

    A column lists the window's slots in their new order. Any flight may be moved to the front.
    With `reorders`, the first flight may also swap with any other, or be moved behind any other.
    """
    slots = list(range(size))
    moves = [[slot, *slots[:slot], *slots[slot + 1 :]] for slot in slots]
    for slot in slots[2:] if reorders else ():
        moves.append([slot, *slots[1:slot], 0, *slots[slot + 1 :]])
        moves.append([*slots[1 : slot + 1], 0, *slots[slot + 1 :]])
    return np.array(moves).T


class Reference:
    """The flights in a reference order, and the transition for windows of one size.

    Arrays are indexed by rank. They end with fillers: flights that cost nothing and may never
    land, which keep the window full to the last stage.

    Attributes:
        instance: The problem.
        order: The place of the flight at each rank.
        size: The number of flights in a window. With `reorders`, labels may also change the order
            of their windows (`_moves`).
        time_type: The floating-point type of times.
        separations: Shape (categories + 1, categories + 1). The last category needs no
            separation. It is that of the fillers, and the leader on a runway not yet used.
        wanted: The time before which a flight does not land. A flight that pays for landing
            early lands no earlier than in the incumbent.
        category, target, latest, late: As in `Instance`.
        barred: Shape (runways, ranks). The horizon where a flight may not use a runway, or else 0.
    """

    def __init__(
        self, instance: Instance, incumbent: ScaledSchedule, order: Array, size: int, reorders: bool
    ) -> None:
        self.instance = instance
        self.order = order
        self.size = size
        self.time_type = np.float32 if instance.horizon < _SINGLE_PRECISION_LIMIT else np.float64
        self.separations = np.pad(instance.separations, (0, 1)).astype(self.time_type)
        self.category = self.by_rank(instance.category, len(instance.separations))
        as_in_incumbent = incumbent.times.clip(instance.earliest, instance.target)
        self.wanted = self._times(np.where(instance.early > 0, as_in_incumbent, instance.earliest))
        self.target = self._times(instance.target)
        self.latest = self._times(instance.latest.clip(max=instance.horizon - 1), np.inf)
        self.late = self._times(instance.late)
        self.barred = np.array([self._times(~row * instance.horizon) for row in instance.allowed])
        self._early = self._times(instance.early)
        self._line = self.by_rank(instance.line, -1)
        any_position = np.full((instance.count, 2), (0, instance.count)).T
        first, last = any_position if instance.positions is None else instance.positions
        self._first_position = self.by_rank(first, instance.count)
        self._last_position = self.by_rank(last.clip(max=instance.count - 1), instance.count)
        members = instance.groups.members if instance.groups else ()
        self._groups = [self.by_rank(row, 0) for row in members]

        self._runways = np.arange(instance.runways)[:, None]
        self._moves = _moves(size, reorders)
        # By move: the slot that the window's first flight is taken to.
        self._first_goes_to = self._moves.argmin(axis=0)[:, None]

    def by_rank(self, by_place: Array, filler: float) -> Array:
        """Reindex an array from places to ranks, with the value `filler` for the fillers."""
        return np.append(by_place.take(self.order), [filler] * (self.size + 1))

    def _times(self, by_place: Array, filler: float = 0) -> Array:
        return self.by_rank(by_place, filler).astype(self.time_type)

    def first_labels(self) -> Labels:
        """Return the one label before any landing."""
        instance = self.instance
        ready = np.pad(instance.leads, ((0, 0), (0, 1)))
        if instance.groups:
            ready = np.hstack([ready, instance.groups.leads])
        opens = instance.leads.min(axis=1, keepdims=True).astype(self.time_type)
        return Labels(
            window=np.arange(self.size)[:, None],
            cost=np.zeros(1),
            ready=ready[None].astype(self.time_type),
            opens=opens,
            leader=np.full(opens.shape, len(instance.separations)),
            leader_time=opens,
        )

    def possible_landings(self, labels: Labels, position: int) -> Landings:
        """Return the landings that the rules allow at `position`, each at its soonest time."""
        is_possible = self._may_land(labels.window, position).take(self._moves[0], axis=0)
        if self._first_goes_to.max() > 1:
            is_possible &= self._first_goes_to <= self._furthest_slot(labels.window, position)
        move, label = np.divmod(is_possible.ravel().nonzero()[0], len(labels.cost))
        rank = labels.window[self._moves[0].take(move), label]

        # Shape (runways, flights that may land).
        time = np.maximum(labels.opens.take(label, axis=1), self.wanted.take(rank))
        row_start = (label * len(self._runways) + self._runways) * labels.ready.shape[2]
        np.maximum(time, labels.ready.take(row_start + self.category.take(rank)), out=time)
        for groups in self._groups:
            column = len(self.separations) + groups.take(rank)
            np.maximum(time, labels.ready.take(row_start + column), out=time)
        self.apply_runway_limits(time, rank)

        entry = (time <= self.latest.take(rank)).ravel().nonzero()[0]
        runway, flight = np.divmod(entry, len(rank))
        return Landings(
            label.take(flight), move.take(flight), rank.take(flight), runway, time.take(entry)
        )

    def _may_land(self, window: Array, position: int) -> Array:
        """Mark the flights of each window that position limits and queue order let land next."""
        last = self._last_position.take(window)
        # If some flight has reached its last position, no other flight may land.
        is_forced = (last <= position).any(axis=0)
        may_land = np.where(is_forced, last == position, self._first_position[window] <= position)
        if self.instance.in_queue_order:
            line = self._line.take(window)
            may_land &= ~((line[:, None] == line) & (window[:, None] > window)).any(axis=1)
        return may_land

    def _furthest_slot(self, window: Array, position: int) -> Array:
        """Return the last slot to which the first flight of each window may be moved."""
        furthest: Array = self._last_position.take(window[0]) - position
        if self.instance.in_queue_order:
            line = self._line.take(window)
            passes_own_line = np.logical_or.accumulate(line[1:] == line[0])
            furthest = np.minimum(furthest, (~passes_own_line).sum(axis=0))
        return furthest

    def apply_runway_limits(self, time: Array, rank: Array) -> None:
        """Move times past closures, and to the horizon on a barred runway, in place.

        `time` has a row for each runway, and a column for each flight in `rank`.
        """
        instance = self.instance
        for runway, spans in enumerate(instance.closed):
            if spans:
                time[runway] = instance.next_open(runway, time[runway])
        if instance.is_restricted:
            np.maximum(time, self.barred.take(rank, axis=1), out=time)

    def cost_after(self, labels: Labels, landings: Landings) -> Array:
        """Return the cost so far after each landing."""
        delay = landings.time - self.target.take(landings.rank)
        cost = np.maximum(
            delay * self.late.take(landings.rank), -delay * self._early.take(landings.rank)
        )
        return np.asarray(labels.cost.take(landings.label) + cost)

    def window_after(self, labels: Labels, landings: Landings, position: int) -> Array:
        """Return the window after each landing: one flight has left, and the next has entered."""
        window = np.empty((self.size, len(landings.time)), dtype=np.intp)
        # For every move and label, the flights that stay in the window.
        others = labels.window.take(self._moves[1:], axis=0)
        others = others.reshape(self.size - 1, self._moves.shape[1] * len(labels.cost))
        others.take(landings.move * len(labels.cost) + landings.label, 1, window[:-1], "clip")
        window[-1] = position + self.size
        return window

    def leaders_after(self, labels: Labels, landings: Landings) -> tuple[Array, Array]:
        """Return `Labels.leader` and `Labels.leader_time` after each landing."""
        leader = labels.leader.take(landings.label, axis=1)
        leader_time = labels.leader_time.take(landings.label, axis=1)
        count = len(landings.time)
        entry = landings.runway * count + np.arange(count)
        leader.ravel()[entry] = self.category.take(landings.rank)
        leader_time.ravel()[entry] = landings.time
        return leader, leader_time

    def ready_after(self, labels: Labels, landings: Landings) -> tuple[Array, Array]:
        """Return `Labels.ready` and `Labels.opens` after each landing."""
        instance = self.instance
        label, _, rank, runway, time = landings
        each = np.arange(len(time))
        ready = labels.ready.take(label, axis=0)
        by_category = ready[:, :, : len(self.separations)]
        separated = self.separations.take(self.category.take(rank), axis=0) + time[:, None]
        if not instance.neighbours_only:
            np.maximum(separated, by_category[each, runway], out=separated)
        by_category[each, runway] = separated

        is_other_runway = self._runways != runway
        for groups in self._groups:
            assert instance.groups
            group = groups.take(rank)
            column = len(self.separations) + group
            applies = ~is_other_runway | instance.groups.is_shared.take(group)
            until = (time + instance.groups.length.take(group)) * applies
            ready[each, :, column] = np.maximum(ready[each, :, column], until.T)
        return ready, time + is_other_runway * self.time_type(instance.stagger)
