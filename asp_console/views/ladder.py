"""The arrival ladder: the flights in the air, in the order in which they will land."""

import re
import shutil
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from ..model.airport import FOREVER
from ..model.situation import Situation, Strip
from ..model.times import Label, moment
from .blocks import ClassicOrModern, Picture, Strokes, Text, grid, plain_lines
from .words import shift_text

_COLUMNS = ("FLIGHT", "CAT", "ROUTE", "RUNWAY", "TIME", "DELAY", "SHIFT", "STATE", "CHANGE")
_NUMERIC = ("TIME", "DELAY", "SHIFT")
# A screen that is too narrow leaves these out, in turn.
_SPARE_COLUMNS = ("SHIFT", "CAT", "ROUTE", "DELAY", "STATE", "CHANGE")
# The rows of a screen that the last input, the question and its toolbar take.
_OTHER_ROWS = 6
_LEAST_FLIGHTS_SHOWN = 3
_LONGEST_NAME, _LONGEST_OTHER_NAME = 14, 8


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
            lines += _table(rows, self._unused)
        return lines

    @property
    def _unused(self) -> tuple[str, ...]:
        return () if self.situation.airport.route_spacing else ("ROUTE",)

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

    def _rows(self, label: Label) -> list[list[str]]:
        situation, rows = self.situation, []
        earlier = {strip.number: strip for strip in self.before.active}
        for strip in situation.active:
            flight, landing = strip.flight, ["-"] * 4
            category = situation.matrix.name(flight.row)
            if (
                flight.operation == "departure"
                and flight.row not in situation.matrix.departure_rows
            ):
                category += " dep"
            if strip.booking:
                runway, time = strip.booking
                landing = [
                    situation.airport.name(runway),
                    label(time) if label else str(time),
                    str(time - flight.eta),
                    shift_text(strip.shift),
                ]
            change = self._change(earlier.get(strip.number), strip)
            state = state_of(situation, strip)
            rows.append([strip.sign, category, flight.route, *landing, state, change])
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
        shown = [
            [
                _cut(name, _LONGEST_NAME),
                *(_cut(x, _LONGEST_OTHER_NAME) for x in rest[:3]),
                *rest[3:],
            ]
            for name, *rest in rows[:count]
        ]
        headings, *texts = _fitted(shown, self._unused, width)
        ladder: list[Strokes] = [
            [(text, self._style(strip, has_changed=bool(row[-1])))]
            for strip, row, text in zip(situation.active, rows, texts, strict=False)
        ]
        frozen = sum(map(situation.is_frozen, situation.active))
        if frozen <= count:
            edge = f"---- frozen until {self._short(situation.freeze_end)} "
            ladder.insert(frozen, [(edge.ljust(len(headings), "-")[:width], "dim")])
        if hidden := rows[count:]:
            changed = sum(bool(row[-1]) for row in hidden)
            ladder.append([(f"{len(hidden)} more, {changed} changed. SHOW lists all.", "dim")])
        return [*lines, [(headings, "bold cyan")], *ladder]

    def _style(self, strip: Strip, *, has_changed: bool) -> str:
        if strip.is_emergency or any(self.situation.waivers(strip)):
            return "bold red"
        if has_changed:
            return "yellow"
        return "blue" if self.situation.is_frozen(strip) else ""


def _table(rows: list[list[str]], left_out: Sequence[str]) -> Sequence[str]:
    kept = [n for n, name in enumerate(_COLUMNS) if name not in left_out]
    headings, *cells = ([row[n] for n in kept] for row in (_COLUMNS, *rows))
    align = "".join("r" if heading in _NUMERIC else "l" for heading in headings)
    return plain_lines(grid(headings, cells, align))


def _fitted(rows: list[list[str]], unused: Sequence[str], width: int) -> Sequence[str]:
    """Whole columns give way, since a number that is cut short reads as another."""
    for count in range(len(_SPARE_COLUMNS) + 1):
        lines = _table(rows, [*unused, *_SPARE_COLUMNS[:count]])
        if max(map(len, lines)) <= width:
            break
    return lines


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "~"
