"""One run of LIVE: its present situation, its history for UNDO, and the output of each step."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...common.api.arguments import seconds_of
from ...common.errors import InputError, quote, suggestion
from ...common.parsing.numbers import is_number, whole_number
from ...common.units import HOUR, format_time
from ...common.views.blocks import Block, Text
from ...console.framework import Request
from ...console.session import session_of
from ...flights.api.case import Case
from ...flights.views.summary import Summary
from ...recording.transcript import Entry
from ...report.current_data import data_of
from ..recorded_plans import recorded_planner
from ..replanning.review import outcome_of
from ..replanning.update import Planner
from ..simulation import LiveSettings
from ..situation import Situation, Step, Strip
from ..views.debrief import describe_moves, describe_waivers
from ..views.ladder import Ladder, StepMessages
from .flight_names import listed_name, strips_named

# Saved runs contain these prompts, so they must keep their spelling.
FIRST_QUESTION = "ENTER FLIGHT LIST AND OPTIONS, OR NONE TO START EMPTY"
ORDER_QUESTIONS = "ENTER ORDER, OR RETURN FOR THE NEXT EVENT", "ENTER ORDER, OR RETURN TO END"
# A clock time without a date is taken on the day that puts it nearest to this far ahead of now.
# So it lies between 6 hours before now and 18 hours after.
_CLOCK_TIME_OFFSET = 6 * HOUR


class Run:
    """A run of LIVE, from the answer to its first question onwards.

    Attributes:
        session: The console session that shows the run.
        request: The parsed answer to the first question.
        case: The flight list and settings that the answer gave.
        listed: That flight list, which also determines how times are written.
        situation: The present state of the clock, the flights and the plan.
        history: The steps so far, for UNDO and DEBRIEF.
        effect: The last order and its effect in brief, for the terminal's toolbar.
        data: A copy of READY's current data at the start, with which a saved run begins.
        log: Each input that changed the run, with its output, for saving the run.
        autosaved: The run's file in the state folder, if it has one.
        explained: The explanations that DEBRIEF has given, and need not repeat.
        entries_saved: How many entries of the log this console has written to that file.
    """

    def __init__(self, request: Request, case: Case[LiveSettings], situation: Situation) -> None:
        self.session = session_of(request)
        self.request = request
        self.case = case
        self.listed = case.listed
        self.situation = situation
        self.history: list[Step] = []
        self.effect = ""
        self.data = replace(data_of(self.session))
        self.log: list[Entry] = []
        self.autosaved: Path | None = None
        self.explained: list[Block] = []
        self.entries_saved = 0

    @property
    def prompt(self) -> str:
        """The question that asks for the next order."""
        under_way, at_the_end = ORDER_QUESTIONS
        return at_the_end if self.is_over else under_way

    @property
    def planner(self) -> Planner:
        """A planner for the present input only, which records its plans with that input."""
        return recorded_planner(self.session.journal)

    @property
    def is_over(self) -> bool:
        """Whether every flight has landed. A run that starts empty is not over."""
        situation = self.situation
        return bool(situation.landed) and not (situation.active or situation.coming)

    def log_input(self, line: str) -> None:
        """Add the typed line to the log, with the facts and output that it has produced."""
        entry = self.session.exchange.entry()
        self.log.append(Entry(line, entry.facts, [*entry.output, self.prompt]))

    def format_time(self, seconds: int) -> str:
        """Write a time as the flight list writes its times."""
        return format_time(seconds, self.listed.label)

    def parse_time(self, text: str, after: int | None = None) -> int:
        """Parse a time as the ladder writes it, or +SECONDS from `after` (by default from now)."""
        base = self.situation.now if after is None else after
        if text.startswith("+"):
            return base + seconds_of(text[1:])
        if self.listed.label:
            try:
                return self.listed.read_time(text, base + _CLOCK_TIME_OFFSET)
            except InputError as error:
                raise InputError(f"{error} Or give +SECONDS from now.") from None
        if not is_number(text):
            raise InputError(
                f"{quote(text)} is not a time. Give seconds as on the ladder, or +SECONDS from now."
            )
        seconds = whole_number(text.removeprefix("-"), "A time")
        return -seconds if text.startswith("-") else seconds

    def find_strip(self, name: str, *, or_coming: bool = False) -> Strip:
        """Find the active flight of this name or, with `or_coming`, one that is not yet known.

        Raises InputError otherwise, with a message that says where the flight is.
        """
        situation = self.situation
        name = listed_name(name, situation)
        candidates = situation.active + situation.coming if or_coming else situation.active
        if matches := strips_named(name, candidates):
            return matches[0]
        if coming := strips_named(name, situation.coming):
            entry_time = self.format_time(coming[0].queue_time - situation.look_ahead)
            raise InputError(
                f"{coming[0].callsign} joins the ladder only at {entry_time}. "
                "ADVANCE to that time first."
            )
        if landed := strips_named(name, situation.landed):
            landing_time = self.format_time(landed[-1].assigned.time)
            raise InputError(f"{landed[-1].callsign} landed at {landing_time}. UNDO goes back.")
        nearest = suggestion(name, (strip.callsign for strip in situation.active))
        raise InputError(
            f"There is no flight {quote(name)} on the ladder.{nearest or ' SHOW lists them.'}"
        )

    def take_step(
        self, order: str, after: Situation, confirmation: str = "", number: int | None = None
    ) -> None:
        """Make `after` the present situation, show what changed, and keep the step for UNDO.

        Args:
            order: The order in short, as in "FIX AB123".
            after: The situation that the order or advance leads to.
            confirmation: What the order did, as in "AB123 is fixed". Empty for an advance, and if
                the ladder says it already.
            number: The number of the flight that the order names, if any.
        """
        before = self.situation
        messages = StepMessages(before, after, self.listed.label)
        order_name = order.split()[0]
        step = Step(order, before, number, is_closure=order_name == "CLOSE")

        headline = []
        details = []
        if order_name != "ADVANCE":
            text = f"{confirmation}." if confirmation else ""
            if number is not None and order_name != "REMOVE":
                text += f" {messages.landing_of(number)}"
            text += messages.undone_fixes(number)
            if text:
                headline.append(Text(text.lstrip(), "bold"))
            details += messages.cost_to_others(number, is_closure=step.is_closure)
        if number is not None and order_name in ("ADD", "RETIME"):
            details += messages.eta_in_frozen_period(number)
        details += messages.landings()
        details += messages.waivers()
        details += self._lines_without_flights(after)

        # Formatting a time can raise InputError, so the run changes only after the output is made.
        self._show(before, after, [*headline, *details])
        self.history.append(step)
        self.situation = after
        self.effect = f"{order} | {details[0].text}" if details else order

    def show(self, before: Situation, *lines: Text, whole: bool = False) -> None:
        """Show the present ladder with its changes since `before`, and then the lines.

        Without lines, the new waivers are shown. `whole` lists every flight, even on a low screen.
        """
        messages = list(lines) or StepMessages(before, self.situation, self.listed.label).waivers()
        messages += self._lines_without_flights(self.situation)
        self._show(before, self.situation, messages, whole=whole)

    def _show(
        self, before: Situation, after: Situation, lines: list[Text], *, whole: bool = False
    ) -> None:
        """Show the ladder of `after`, and then the lines."""
        self.session.journal.note_names(strip.callsign for strip in after.active)
        ladder = Ladder(before, after, self.listed.label)
        self.session.show(ladder.block(lines, whole=whole), *lines)
        if after.landed and not (after.active or after.coming):
            self.session.warn("DEBRIEF tells how well you did.")

    def _lines_without_flights(self, situation: Situation) -> list[Text]:
        """If no flight is left, return the run's summary or, before any landing, a tip."""
        if situation.active or situation.coming:
            return []
        if situation.landed:
            return [Text(line, "bold") for line in self._summary(situation)]
        return [Text("There are no flights. ADD one, as in ADD AB123 1 +600.")]

    def _summary(self, situation: Situation) -> Iterator[str]:
        """Yield the closing lines of a run in which every flight has landed."""
        outcome = outcome_of(situation)
        summary = Summary(outcome.traffic, outcome.landings, self.listed.label)
        yield f"Every flight has landed. {summary.measures()}"
        yield summary.delays()
        moves = describe_moves(situation.updates, situation.moves)
        yield f"{moves}. {describe_waivers(outcome.waivers)}".strip()
