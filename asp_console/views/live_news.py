"""What one step of LIVE did, in sentences."""

from typing import NamedTuple

from ..model.errors import counted
from ..model.exact import decimal_text
from ..model.findings import Slot, value_of
from ..model.situation import Situation, Strip, new_waivers
from ..model.times import Label, moment
from ..model.traffic import Goal
from .blocks import Text
from .simulation import waiver_words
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
            is_barred = strip.flight.eta < self.after.freeze_end and not strip.is_emergency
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

    def cost_to_others(self, number: int | None) -> Text:
        """Of an order about the flight with this number, or about no flight."""
        old = {strip.number: strip for strip in self.before.planned}
        others = [s for s in self._strips if s.number in old and s.number != number]
        moved = [s for s in others if s.booking and s.booking != old[s.number].booking]
        who = "flight" if number is None else "other flight"
        sentences = []
        if moved:
            seconds = sum(s.booked.time - old[s.number].booked.time for s in moved)
            amount = self._amount([old[s.number] for s in moved], moved)
            cost = "Cost to the flights" if number is None else "Cost to everyone else"
            sentences.append(f"{cost}: {amount} ({len(moved)} moved, {seconds:+} s in all).")
        if holding := sum(not strip.booking for strip in others):
            sentences.append(f"{counted(holding, who)} must hold until a runway opens.")
        return Text(" ".join(sentences) or f"It cost nothing: no {who} moved.")

    def _amount(self, old: list[Strip], new: list[Strip]) -> str:
        by_cost = self.after.objective is Goal.COST
        if not by_cost:
            pairs = zip(old, new, strict=True)
            change = sum(b.flight.passengers * (b.booked.time - a.booked.time) for a, b in pairs)
            return f"{change:+} passenger-seconds"
        traffic = self.after.traffic(strip.flight for strip in new)
        before, after = (
            value_of(traffic, [Slot(n, *strip.booked) for n, strip in enumerate(strips)])
            for strips in (old, new)
        )
        return f"{'+' if after >= before else ''}{decimal_text(after - before)}"
