"""What LIVE shows after each step: the ladder, and messages about what the step changed.

The *ladder* is the table of the flights in the air, in landing order, as on an arrival manager's
screen. Pipes and transcripts get it as plain text. A terminal gets it in colour, fitted to the
screen.
"""

import re
import shutil
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from ...common.errors import counted
from ...common.units import TimeFormatter, format_time
from ...common.views.blocks import ClassicOrModern, Picture, StyledLine, Text, grid, plain_lines
from ...common.views.words import shift_text, some_names
from ...flights.model.airport import FOREVER, Closure
from ...flights.model.traffic import Goal
from ...flights.views.schedules import category_text
from ..situation import Situation, Strip, new_waivers
from .debrief import describe_waivers, signed

_COLUMNS = ("FLIGHT", "CAT", "ROUTE", "PAX", "RUNWAY", "TIME", "DELAY", "SHIFT", "STATE", "CHANGE")
_RIGHT_ALIGNED = ("PAX", "TIME", "DELAY", "SHIFT")
# On a narrow screen these columns are dropped, in this order, until the ladder fits.
_OPTIONAL_COLUMNS = ("SHIFT", "CAT", "ROUTE", "PAX", "DELAY", "STATE", "CHANGE")
# The rows of a screen that the last input, the question and its toolbar take.
_RESERVED_ROWS = 6
_MIN_FLIGHTS_SHOWN = 3
# A message names at most this many flights, and counts the rest.
_MAX_FLIGHTS_NAMED = 4
# On a screen, longer names in these columns are truncated.
_MAX_WIDTHS = {"FLIGHT": 14, "CAT": 8, "ROUTE": 8, "RUNWAY": 8}


def state_of(situation: Situation, strip: Strip) -> str:
    """Return the flight's entry in the STATE column. It is empty if the planner is free."""
    if not strip.runway_time:
        return "holding"
    if strip.runway_time.time <= situation.now:
        return "landed"
    if strip.is_emergency:
        return "emergency"
    if strip.is_time_fixed:
        return "fixed"
    if situation.is_frozen(strip):
        return "frozen"
    return "fixed rwy" if strip.fixed_runway else ""


class Ladder(NamedTuple):
    """The ladder at one moment.

    Attributes:
        before: The situation one step ago, which the CHANGE column compares with.
        situation: The situation to show.
        label: Writes a time as the flight list does. None for plain seconds.
    """

    before: Situation
    situation: Situation
    label: TimeFormatter

    def block(self, messages: Sequence[Text], *, whole: bool = False) -> ClassicOrModern:
        """Return the ladder in its plain and its screen form.

        Unless `whole` is set, a screen shows only as many flights as leave room for the messages.
        """

        def draw(width: int) -> list[StyledLine]:
            free_rows = shutil.get_terminal_size().lines - _RESERVED_ROWS
            message_rows = sum(len(textwrap.wrap(line.text, width)) for line in messages)
            return self._picture(width, None if whole else free_rows - message_rows)

        return ClassicOrModern(self._plain_text(), [Picture(draw)])

    def shows(self, closure: Closure) -> bool:
        """Return whether the lines above the table state this closure for each of its runways.

        They state only a runway's present or next closure, joined with any that overlap it.
        """
        airport = self.situation.airport
        next_second = self.situation.now + 1
        shown = {runway: (max(first, next_second), end) for runway, first, end in self._closures()}
        span = (max(closure.first, next_second), closure.end if closure.end < FOREVER else None)
        runways = [closure.runway] if closure.runway else airport.runways
        return all(shown.get(airport.name(runway)) == span for runway in runways)

    def _plain_text(self) -> list[str]:
        """Return the lines of the ladder for a pipe or a transcript."""
        situation = self.situation
        now = format_time(situation.now, self.label)
        freeze_end = format_time(situation.freeze_end, self.label)
        lines = [f"NOW={now}  FROZEN TO={freeze_end}  LANDED={len(situation.landed)}"]
        for runway, first, end in self._closures():
            until = "FURTHER NOTICE" if end is None else format_time(end, self.label)
            lines.append(
                f"RUNWAY {runway} CLOSED FROM {format_time(first, self.label)} UNTIL {until}"
            )
        if rows := self._rows(self.label):
            lines += _table(rows, left_out=["PAX"])
        return lines

    def _closures(self) -> list[tuple[str, int, int | None]]:
        """Return (runway name, start, end) for each runway's present or next closure.

        The end is None for a closure until further notice.
        """
        situation = self.situation
        airport = situation.airport
        closures = []
        for runway in airport.runways:
            closed_for_good = [
                (closure.first, closure.end)
                for closure in airport.closures
                if closure.runway in (None, runway)
                and closure.end >= FOREVER
                and closure.first <= situation.first_free_second
            ]
            unfinished = [
                (first, end) for first, end in airport.closed_spans(runway) if end > situation.now
            ]
            if spans := closed_for_good or unfinished:
                first, end = spans[0]
                closures.append((airport.name(runway), first, end if end < FOREVER else None))
        return closures

    def _rows(self, label: TimeFormatter) -> list[dict[str, str]]:
        """Return a row for each active flight, which maps column headings to cells."""
        situation = self.situation
        old_strips = {strip.number: strip for strip in self.before.active}
        rows = []
        for strip in situation.active:
            flight = strip.flight
            row = dict.fromkeys(_COLUMNS, "-")
            row["FLIGHT"] = strip.callsign
            row["CAT"] = category_text(situation.matrix, flight.row, flight.operation)
            row["ROUTE"] = flight.route
            row["PAX"] = str(flight.passengers)
            if strip.runway_time:
                runway, time = strip.runway_time
                row["RUNWAY"] = situation.airport.name(runway)
                row["TIME"] = label(time) if label else str(time)
                row["DELAY"] = str(time - flight.eta)
                row["SHIFT"] = shift_text(strip.shift)
            row["STATE"] = state_of(situation, strip)
            row["CHANGE"] = self._describe_change(old_strips.get(strip.number), strip)
            if not situation.airport.setting("route-spacing"):
                del row["ROUTE"]
            rows.append(row)
        return rows

    def _describe_change(self, old: Strip | None, new: Strip) -> str:
        """Return a flight's entry in the CHANGE column."""
        if old is None:
            return "new"
        if old.runway_time == new.runway_time:
            return ""
        if not (old.runway_time and new.runway_time):
            return "was holding" if new.runway_time else "lost its landing"
        parts = []
        if seconds := new.runway_time.time - old.runway_time.time:
            parts.append(f"{seconds:+} s")
        if new.runway_time.runway != old.runway_time.runway:
            parts.append(f"was {self.situation.airport.name(old.runway_time.runway)}")
        return ", ".join(parts)

    def _short_time(self, seconds: int) -> str:
        """Write a time without its date, for which a screen has no room."""
        text = format_time(seconds, self.label)
        clock = re.search(r"\d+:\d\d:\d\d", text)
        return clock[0] if clock else text

    def _heading(self, width: int) -> list[StyledLine]:
        """Return the screen's lines above the table: the time, the counts and the closures."""
        situation = self.situation
        lines: list[StyledLine] = [
            [
                (f"NOW {format_time(situation.now, self.label)}", "bold reverse"),
                (f"   {len(situation.active)} in the air, {len(situation.landed)} landed", ""),
            ]
        ]
        closed = []
        for runway, first, end in self._closures():
            begins = f"from {self._short_time(first)} " if first > situation.now + 1 else ""
            until = "further notice" if end is None else self._short_time(end)
            closed.append(f"Runway {runway} is closed {begins}until {until}.")
        return lines + [[(line, "red")] for line in textwrap.wrap(" ".join(closed), width)]

    def _picture(self, width: int, height: int | None) -> list[StyledLine]:
        """Return the lines of the ladder for a screen. A height of None sets no limit."""
        situation = self.situation
        top_lines = self._heading(width)
        rows = self._rows(self._short_time if self.label else None)
        if not rows:
            return top_lines

        # The column headings and the line that ends the frozen period take a row each.
        room = len(rows) if height is None else height - len(top_lines) - 2
        # If flights are hidden, the line that says so takes a row too.
        shown = len(rows) if len(rows) <= room else max(room - 1, _MIN_FLIGHTS_SHOWN)
        headings, *row_texts = _table_within(rows[:shown], width)
        ladder: list[StyledLine] = [
            [(text, self._style(strip, has_changed=bool(row["CHANGE"])))]
            for strip, row, text in zip(situation.active, rows, row_texts, strict=False)
        ]
        frozen_count = sum(map(situation.is_frozen, situation.active))
        if frozen_count <= shown:
            divider = f"---- frozen until {self._short_time(situation.freeze_end)} "
            ladder.insert(frozen_count, [(divider.ljust(len(headings), "-")[:width], "dim")])
        if hidden := rows[shown:]:
            changed = sum(bool(row["CHANGE"]) for row in hidden)
            ladder.append([(f"{len(hidden)} more, {changed} changed. SHOW lists all.", "dim")])
        return [*top_lines, [(headings, "bold cyan")], *ladder]

    def _style(self, strip: Strip, *, has_changed: bool) -> str:
        """Return the colour of a flight's row."""
        if strip.is_emergency or any(self.situation.waivers(strip)):
            return "bold red"
        if has_changed:
            return "yellow"
        return "blue" if self.situation.is_frozen(strip) else ""


def _table(rows: Sequence[dict[str, str]], left_out: Sequence[str]) -> Sequence[str]:
    """Lay out the rows as lines of text under their headings, without the columns `left_out`."""
    headings = [name for name in rows[0] if name not in left_out]
    align = "".join("r" if heading in _RIGHT_ALIGNED else "l" for heading in headings)
    return plain_lines(grid(headings, (map(row.get, headings) for row in rows), align))


def _table_within(rows: Sequence[dict[str, str]], width: int) -> Sequence[str]:
    """Lay out the rows, and drop optional columns until the table fits the width.

    Whole columns are dropped because a truncated number would read as another number.
    """
    rows = [{column: _truncate(column, text) for column, text in row.items()} for row in rows]
    for count in range(len(_OPTIONAL_COLUMNS) + 1):
        lines = _table(rows, _OPTIONAL_COLUMNS[:count])
        if max(map(len, lines)) <= width:
            break
    return lines


def _truncate(column: str, text: str) -> str:
    """Shorten a name that is too long for its column, and mark the cut with ~."""
    width = _MAX_WIDTHS.get(column, len(text))
    return text if len(text) <= width else text[: width - 1] + "~"


class StepMessages(NamedTuple):
    """The sentences that describe one step, which leads from `before` to `after`.

    An argument `number` is the number of the flight that the order names, or None if it names none.
    """

    before: Situation
    after: Situation
    label: TimeFormatter

    @property
    def _strips(self) -> tuple[Strip, ...]:
        """The flights that were in the air at some time of this step, as they are now."""
        return self.after.landed[len(self.before.landed) :] + self.after.active

    def landing_of(self, number: int) -> str:
        """Say when and where the flight lands, or why it has no landing yet."""
        for strip in self._strips:
            if strip.number == number and strip.runway_time:
                runway = self.after.airport.name(strip.runway_time.runway)
                time = format_time(strip.runway_time.time, self.label)
                verb = "departs" if strip.flight.operation == "departure" else "lands"
                return f"It {verb} at {time} on runway {runway}."
        for strip in self.after.coming:
            if strip.number == number:
                entry_time = format_time(strip.queue_time - self.after.look_ahead, self.label)
                return f"It joins the ladder at {entry_time}."
        return "It holds until a runway opens."

    def eta_in_frozen_period(self, number: int) -> list[Text]:
        """Explain, if the flight's new eta lies in the frozen period, why it lands later."""
        for strip in self.after.planned:
            is_barred = strip.queue_time < self.after.freeze_end and not strip.is_emergency
            if strip.number == number and is_barred:
                return [
                    Text("Its eta lies in the frozen period. Only FIX or EMERGENCY puts it there.")
                ]
        return []

    def landings(self) -> list[Text]:
        """Name the flights that landed or departed in this step."""
        newly_landed = self.after.landed[len(self.before.landed) :]
        lines = []
        for verb, operation in (("Landed", "arrival"), ("Departed", "departure")):
            names = [
                strip.callsign for strip in newly_landed if strip.flight.operation == operation
            ]
            if names:
                lines.append(Text(f"{verb}: {some_names(names, _MAX_FLIGHTS_NAMED)}."))
        return lines

    def waivers(self) -> list[Text]:
        """Name the flights for which a rule was relaxed, and those that keep every rule again."""
        lines = []
        if new := new_waivers(self.before, self.after):
            is_proved = all(strip.is_forced for strip, _ in new)
            cause = "No plan keeps" if is_proved else "The search found no plan that keeps"
            relaxed = describe_waivers([waiver for _, waiver in new])
            lines.append(Text(f"{cause} every rule. Separation holds. {relaxed}", "bold red"))
        had_waiver = {
            strip.number for strip in self.before.active if any(self.before.waivers(strip))
        }
        restored = [
            strip.callsign
            for strip in self._strips
            if strip.number in had_waiver
            and strip.runway_time
            and not any(self.after.waivers(strip))
        ]
        if restored:
            names = some_names(restored, _MAX_FLIGHTS_NAMED)
            lines.append(Text(f"Every rule holds again for {names}."))
        return lines

    def cost_to_others(self, number: int | None, *, is_closure: bool = False) -> list[Text]:
        """Say what the order cost the other flights in the air."""
        # Older releases gave a figure even where it misleads, and their recordings must replay.
        always_states_cost = self.after.conventions.shows_cost_of_every_order
        if any(strip.number == number for strip in self.after.coming) and not always_states_cost:
            return [Text("Until then it moves no other flight, so the cost is not known yet.")]

        old = {strip.number: strip for strip in self.before.planned}
        others = [strip for strip in self._strips if strip.number in old and strip.number != number]
        moved = [
            strip
            for strip in others
            if strip.runway_time and strip.runway_time != old[strip.number].runway_time
        ]
        noun = "flight" if number is None else "other flight"
        holding = sum(not strip.runway_time for strip in others)
        must_hold = f"{counted(holding, noun)} must hold until a runway opens"
        if holding and not (moved and always_states_cost):
            return [Text(f"{must_hold}, so the cost is not known yet.")]

        cost = self.after.cost(moved) - self.after.cost([old[strip.number] for strip in moved])
        if not moved:
            sentence = f"It cost nothing: no {noun} moved."
        elif is_closure and cost < 0 and not always_states_cost:
            flights_were = counted(len(moved), "flight was", "flights were")
            sentence = f"A closure saves nothing, but {flights_were} replanned at no cost."
        else:
            seconds = sum(strip.assigned.time - old[strip.number].assigned.time for strip in moved)
            unit = "" if self.after.objective is Goal.COST else " passenger-seconds"
            sentence = (
                f"Cost to {'the flights' if number is None else 'everyone else'}: "
                f"{signed(cost)}{unit} ({len(moved)} moved, {seconds:+} s in all)."
            )
        if holding:
            return [Text(f"{sentence} {must_hold}.")]

        lines = [Text(sentence)]
        were_holding = sum(strip.number != number for strip in self.before.holding)
        if were_holding and moved:
            left_out = counted(were_holding, "flight")
            lines.append(Text(f"That leaves out {left_out} that had no landing."))
        return lines

    def undone_fixes(self, number: int | None) -> str:
        """Name the other flights whose FIX the order has undone, in a sentence after a space."""
        old_fixes = {
            strip.number: (strip.is_time_fixed, strip.fixed_runway)
            for strip in self.before.active
            if strip.number != number
        }
        freed = [
            strip.callsign
            for strip in self.after.active
            if strip.number in old_fixes
            and old_fixes[strip.number] != (strip.is_time_fixed, strip.fixed_runway)
        ]
        return f" That undoes what you fixed for {some_names(freed)}." if freed else ""
