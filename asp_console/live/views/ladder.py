"""A step of LIVE: the ladder of the flights in the air, in landing order, and the news."""

import re
import shutil
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from ...common.errors import counted
from ...common.units import Label, moment
from ...common.views.blocks import ClassicOrModern, Picture, Strokes, Text, grid, plain_lines
from ...common.views.words import shift_text, some_names
from ...flights.model.airport import FOREVER
from ...flights.model.traffic import Goal
from ...flights.views.schedules import category_text
from ..situation import Situation, Strip, new_waivers
from .debrief import signed, waiver_words

_COLUMNS = ("FLIGHT", "CAT", "ROUTE", "PAX", "RUNWAY", "TIME", "DELAY", "SHIFT", "STATE", "CHANGE")
_NUMERIC = ("PAX", "TIME", "DELAY", "SHIFT")
# A screen that is too narrow leaves these out, in turn.
_SPARE_COLUMNS = ("SHIFT", "CAT", "ROUTE", "PAX", "DELAY", "STATE", "CHANGE")
# The rows of a screen that the last input, the question and its toolbar take.
_OTHER_ROWS = 6
_LEAST_FLIGHTS_SHOWN, _MOST_NAMED = 3, 4
_LONGEST_NAMES = {"FLIGHT": 14, "CAT": 8, "ROUTE": 8, "RUNWAY": 8}


def state_of(situation: Situation, strip: Strip) -> str:
    if not strip.booking:
        return "holding"
    if strip.booking.time <= situation.now:
        return "landed"
    if strip.is_emergency:
        return "emergency"
    if strip.is_time_fixed:
        return "fixed"
    if situation.is_frozen(strip):
        return "frozen"
    return "fixed rwy" if strip.fixed_runway else ""


class Ladder(NamedTuple):
    """`before` is the situation one step ago, from which the changes count."""

    before: Situation
    situation: Situation
    label: Label

    def block(self, news: Sequence[Text], *, whole: bool = False) -> ClassicOrModern:
        """Unless it is to be `whole`, a screen shows as many flights as leave room for the news."""

        def draw(width: int) -> list[Strokes]:
            rows = shutil.get_terminal_size().lines - _OTHER_ROWS
            taken = sum(len(textwrap.wrap(line.text, width)) for line in news)
            return self._picture(width, None if whole else rows - taken)

        return ClassicOrModern(self._classic(), [Picture(draw)])

    def _classic(self) -> list[str]:
        situation = self.situation
        now, frozen = (moment(t, self.label) for t in (situation.now, situation.freeze_end))
        lines = [f"NOW={now}  FROZEN TO={frozen}  LANDED={len(situation.landed)}"]
        for runway, first, end in self._closures():
            until = "FURTHER NOTICE" if end is None else moment(end, self.label)
            lines.append(f"RUNWAY {runway} CLOSED FROM {moment(first, self.label)} UNTIL {until}")
        if rows := self._rows(self.label):
            lines += _table(rows, ["PAX"])
        return lines

    def _closures(self) -> list[tuple[str, int, int | None]]:
        """For each runway, the closure that is in force or comes next."""
        situation, closures = self.situation, []
        for runway in situation.airport.runways:
            shut = [
                (closure.first, closure.end)
                for closure in situation.airport.closures
                if closure.runway in (None, runway) and closure.end >= FOREVER
                if closure.first <= situation.first_free_second
            ]
            spans = (s for s in situation.airport.closed_spans(runway) if s[1] > situation.now)
            for first, end in [*shut, *spans][:1]:
                name = situation.airport.name(runway)
                closures.append((name, first, end if end < FOREVER else None))
        return closures

    def _rows(self, label: Label) -> list[dict[str, str]]:
        situation, rows = self.situation, []
        earlier = {strip.number: strip for strip in self.before.active}
        for strip in situation.active:
            flight, landing = strip.flight, ["-"] * 4
            if strip.booking:
                runway, time = strip.booking
                name, clock = situation.airport.name(runway), label(time) if label else str(time)
                landing = [name, clock, str(time - flight.eta), shift_text(strip.shift)]
            category = category_text(situation.matrix, flight.row, flight.operation)
            own = strip.sign, category, flight.route, str(flight.passengers)
            news = state_of(situation, strip), self._change(earlier.get(strip.number), strip)
            rows.append(dict(zip(_COLUMNS, (*own, *landing, *news), strict=True)))
            if not situation.airport.setting("route-spacing"):
                del rows[-1]["ROUTE"]
        return rows

    def _change(self, old: Strip | None, new: Strip) -> str:
        if old is None:
            return "new"
        if old.booking == new.booking:
            return ""
        if not (old.booking and new.booking):
            return "was holding" if new.booking else "lost its slot"
        parts = []
        if seconds := new.booking.time - old.booking.time:
            parts.append(f"{seconds:+} s")
        if new.booking.runway != old.booking.runway:
            parts.append(f"was {self.situation.airport.name(old.booking.runway)}")
        return ", ".join(parts)

    def _short(self, seconds: int) -> str:
        """Without the date, for which a screen has no room."""
        text = moment(seconds, self.label)
        clock = re.search(r"\d+:\d\d:\d\d", text)
        return clock[0] if clock else text

    def _heading(self, width: int) -> list[Strokes]:
        situation = self.situation
        lines: list[Strokes] = [
            [
                (f"NOW {moment(situation.now, self.label)}", "bold reverse"),
                (f"   {len(situation.active)} in the air, {len(situation.landed)} landed", ""),
            ]
        ]
        closed = []
        for runway, first, end in self._closures():
            begins = f"from {self._short(first)} " if first > situation.now + 1 else ""
            until = "further notice" if end is None else self._short(end)
            closed.append(f"Runway {runway} is closed {begins}until {until}.")
        return lines + [[(line, "red")] for line in textwrap.wrap(" ".join(closed), width)]

    def _picture(self, width: int, height: int | None) -> list[Strokes]:
        situation, lines = self.situation, self._heading(width)
        rows = self._rows(self._short if self.label else None)
        if not rows:
            return lines
        # The headings and the edge of the frozen part take a row each.
        room = len(rows) if height is None else height - len(lines) - 2
        count = len(rows) if len(rows) <= room else max(room - 1, _LEAST_FLIGHTS_SHOWN)
        headings, *texts = _fitted(rows[:count], width)
        ladder: list[Strokes] = [
            [(text, self._style(strip, has_changed=bool(row["CHANGE"])))]
            for strip, row, text in zip(situation.active, rows, texts, strict=False)
        ]
        frozen = sum(map(situation.is_frozen, situation.active))
        if frozen <= count:
            edge = f"---- frozen until {self._short(situation.freeze_end)} "
            ladder.insert(frozen, [(edge.ljust(len(headings), "-")[:width], "dim")])
        if hidden := rows[count:]:
            changed = sum(bool(row["CHANGE"]) for row in hidden)
            ladder.append([(f"{len(hidden)} more, {changed} changed. SHOW lists all.", "dim")])
        return [*lines, [(headings, "bold cyan")], *ladder]

    def _style(self, strip: Strip, *, has_changed: bool) -> str:
        if strip.is_emergency or any(self.situation.waivers(strip)):
            return "bold red"
        if has_changed:
            return "yellow"
        return "blue" if self.situation.is_frozen(strip) else ""


def _table(rows: Sequence[dict[str, str]], left_out: Sequence[str]) -> Sequence[str]:
    headings = [name for name in rows[0] if name not in left_out]
    align = "".join("r" if heading in _NUMERIC else "l" for heading in headings)
    return plain_lines(grid(headings, (map(row.get, headings) for row in rows), align))


def _fitted(rows: Sequence[dict[str, str]], width: int) -> Sequence[str]:
    """Whole columns give way, since a number that is cut short reads as another."""
    rows = [{column: _cut(column, text) for column, text in row.items()} for row in rows]
    for count in range(len(_SPARE_COLUMNS) + 1):
        lines = _table(rows, _SPARE_COLUMNS[:count])
        if max(map(len, lines)) <= width:
            break
    return lines


def _cut(column: str, text: str) -> str:
    width = _LONGEST_NAMES.get(column, len(text))
    return text if len(text) <= width else text[: width - 1] + "~"


class News(NamedTuple):
    """What one step did, in sentences."""

    before: Situation
    after: Situation
    label: Label

    @property
    def _strips(self) -> tuple[Strip, ...]:
        """The flights that were in the air at some time of this step, as they are now."""
        return self.after.landed[len(self.before.landed) :] + self.after.active

    def landing_of(self, number: int) -> str:
        """Where the flight with this number now stands."""
        for strip in self._strips:
            if strip.number == number and strip.booking:
                runway = self.after.airport.name(strip.booking.runway)
                time = moment(strip.booking.time, self.label)
                verb = "departs" if strip.flight.operation == "departure" else "lands"
                return f"It {verb} at {time} on runway {runway}."
        for strip in self.after.coming:
            if strip.number == number:
                known = moment(strip.queued - self.after.look_ahead, self.label)
                return f"It joins the ladder at {known}."
        return "It holds until a runway opens."

    def kept_outside(self, number: int) -> list[Text]:
        """Why a flight that has just been given an eta in the frozen part does not land then."""
        for strip in self.after.planned:
            is_barred = strip.queued < self.after.freeze_end and not strip.is_emergency
            if strip.number == number and is_barred:
                return [
                    Text("Its eta lies in the frozen part. Only FIX or EMERGENCY puts it there.")
                ]
        return []

    def landings(self) -> list[Text]:
        down = self.after.landed[len(self.before.landed) :]
        lines = []
        for verb, operation in (("Landed", "arrival"), ("Departed", "departure")):
            if names := [s.sign for s in down if s.flight.operation == operation]:
                lines.append(Text(f"{verb}: {some_names(names, _MOST_NAMED)}."))
        return lines

    def waivers(self) -> list[Text]:
        new = new_waivers(self.before, self.after)
        lines = []
        if new:
            is_proved = all(strip.is_forced for strip, _ in new)
            cause = "No plan keeps" if is_proved else "The search found no plan that keeps"
            words = waiver_words([waiver for _, waiver in new])
            lines.append(Text(f"{cause} every rule. Separation holds. {words}", "bold red"))
        waived = {s.number for s in self.before.active if any(self.before.waivers(s))}
        kept = (s for s in self._strips if s.booking and not any(self.after.waivers(s)))
        if names := [strip.sign for strip in kept if strip.number in waived]:
            lines.append(Text(f"Every rule holds again for {some_names(names, _MOST_NAMED)}."))
        return lines

    def cost_to_others(self, number: int | None, *, is_closure: bool = False) -> list[Text]:
        """Of an order about the flight with this number, or about no flight."""
        is_always_priced = self.after.conventions.prices_every_order
        if any(strip.number == number for strip in self.after.coming) and not is_always_priced:
            return [Text("Until then it moves no other flight, so the cost is not known yet.")]
        old = {strip.number: strip for strip in self.before.planned}
        others = [s for s in self._strips if s.number in old and s.number != number]
        who = "flight" if number is None else "other flight"
        moved = [s for s in others if s.booking and s.booking != old[s.number].booking]
        holding = sum(not strip.booking for strip in others)
        held = f"{counted(holding, who)} must hold until a runway opens"
        if holding and not (moved and is_always_priced):
            return [Text(f"{held}, so the cost is not known yet.")]
        change = self.after.cost(moved) - self.after.cost([old[s.number] for s in moved])
        if not moved:
            words = f"It cost nothing: no {who} moved."
        elif is_closure and change < 0 and not is_always_priced:
            anew = counted(len(moved), "flight was", "flights were")
            words = f"A closure saves nothing, but {anew} planned anew at no cost."
        else:
            seconds = sum(s.booked.time - old[s.number].booked.time for s in moved)
            unit = "" if self.after.objective is Goal.COST else " passenger-seconds"
            words = (
                f"Cost to {'the flights' if number is None else 'everyone else'}: "
                f"{signed(change)}{unit} ({len(moved)} moved, {seconds:+} s in all)."
            )
        if holding:
            return [Text(f"{words} {held}.")]
        unplanned = sum(strip.number != number for strip in self.before.holding)
        left_out = f"That leaves out {counted(unplanned, 'flight')} that had no landing."
        return [Text(words), Text(left_out)] if unplanned and moved else [Text(words)]

    def undone_fixes(self, number: int | None) -> str:
        """A sentence on the flights, but for this one, that the order has freed."""
        fixes = {s.number: (s.is_time_fixed, s.fixed_runway) for s in self.before.active}
        freed = [
            strip.sign
            for strip in self.after.active
            if strip.number in fixes.keys() - {number}
            and fixes[strip.number] != (strip.is_time_fixed, strip.fixed_runway)
        ]
        return f" That undoes what you fixed for {some_names(freed)}." if freed else ""
