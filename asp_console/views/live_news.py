"""What one step of LIVE did, in sentences."""

from typing import NamedTuple

from ..model.errors import counted
from ..model.situation import Situation, Strip, new_waivers
from ..model.times import Label, moment
from ..model.traffic import Goal
from .blocks import Text
from .simulation import signed, waiver_words
from .words import some_names

_MOST_NAMED = 4


class News(NamedTuple):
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
        old = {strip.number: strip for strip in self.before.planned}
        others = [s for s in self._strips if s.number in old and s.number != number]
        who = "flight" if number is None else "other flight"
        if holding := sum(not strip.booking for strip in others):
            held = f"{counted(holding, who)} must hold until a runway opens"
            return [Text(f"{held}, so the cost is not known yet.")]
        moved = [s for s in others if s.booking != old[s.number].booking]
        change = self.after.cost(moved) - self.after.cost([old[s.number] for s in moved])
        if not moved:
            words = f"It cost nothing: no {who} moved."
        elif is_closure and change < 0:
            anew = counted(len(moved), "flight was", "flights were")
            words = f"A closure saves nothing, but {anew} planned anew at no cost."
        else:
            seconds = sum(s.booked.time - old[s.number].booked.time for s in moved)
            unit = "" if self.after.objective is Goal.COST else " passenger-seconds"
            words = (
                f"Cost to {'the flights' if number is None else 'everyone else'}: "
                f"{signed(change)}{unit} ({len(moved)} moved, {seconds:+} s in all)."
            )
        unplanned = sum(strip.number != number for strip in self.before.holding)
        left_out = f"That leaves out {counted(unplanned, 'flight')} that had no landing."
        return [Text(words), Text(left_out)] if unplanned else [Text(words)]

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
