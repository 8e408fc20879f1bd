"""One run of LIVE, with the way back through it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ...common.api.arguments import seconds_of
from ...common.errors import InputError, quote, suggestion
from ...common.parsing.numbers import is_number, whole_number
from ...common.units import HOUR, moment
from ...common.views.blocks import Text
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
from ..views.debrief import moves_words, waiver_words
from ..views.ladder import Ladder, News

FIRST_QUESTION = "ENTER FLIGHT LIST AND OPTIONS, OR NONE TO START EMPTY"
ORDER_QUESTIONS = "ENTER ORDER, OR RETURN FOR THE NEXT EVENT", "ENTER ORDER, OR RETURN TO END"
# A clock time is taken from 6 hours before now to 18 after.
_USUALLY_AHEAD = 6 * HOUR


class Run:
    """`request` is the answer that began the run, and `case` what that answer stated."""

    def __init__(self, request: Request, case: Case[LiveSettings], situation: Situation) -> None:
        self.session, self.request, self.situation = session_of(request), request, situation
        self.case, self.listed = case, case.listed
        self.history: list[Step] = []
        # The last order and its effect in brief, which a terminal keeps in view.
        self.effect = ""
        # What a transcript of the run needs: READY's data, and each input that changed the run.
        self.data = replace(data_of(self.session))
        self.log: list[Entry] = []
        # Its file in the state folder, and how much of the log this console has written there.
        self.autosaved: Path | None = None
        self.entries_saved = 0

    @property
    def prompt(self) -> str:
        under_way, at_the_end = ORDER_QUESTIONS
        return at_the_end if self.is_over else under_way

    def note(self, line: str) -> None:
        """Logs the exchange that is under way, as the answer to this line."""
        so_far = self.session.exchange.entry()
        self.log.append(Entry(line, so_far.facts, [*so_far.output, self.prompt]))

    @property
    def planner(self) -> Planner:
        """For one input: it notes its plans in that input's journal."""
        return recorded_planner(self.session.journal)

    @property
    def is_over(self) -> bool:
        situation = self.situation
        return bool(situation.landed) and not (situation.active or situation.coming)

    def moment(self, seconds: int) -> str:
        return moment(seconds, self.listed.label)

    def time(self, text: str, after: int | None = None) -> int:
        """A time as the ladder writes them, or +SECONDS from now or from `after`."""
        base = self.situation.now if after is None else after
        if text.startswith("+"):
            return base + seconds_of(text[1:])
        if self.listed.label:
            try:
                return self.listed.read_time(text, base + _USUALLY_AHEAD)
            except InputError as error:
                raise InputError(f"{error} Or give +SECONDS from now.") from None
        if not is_number(text):
            raise InputError(
                f"{quote(text)} is not a time. Give seconds as on the ladder, or +SECONDS from now."
            )
        seconds = whole_number(text.removeprefix("-"), "A time")
        return -seconds if text.startswith("-") else seconds

    def strip(self, name: str, *, or_coming: bool = False) -> Strip:
        situation = self.situation
        candidates = situation.active + situation.coming if or_coming else situation.active
        if found := named(name, candidates):
            return found[0]
        if coming := named(name, situation.coming):
            known = self.moment(coming[0].queued - situation.look_ahead)
            raise InputError(
                f"{coming[0].sign} joins the ladder only at {known}. ADVANCE to that time first."
            )
        if down := named(name, situation.landed):
            raise InputError(
                f"{down[-1].sign} landed at {self.moment(down[-1].booked.time)}. UNDO goes back."
            )
        nearest = suggestion(name, (strip.sign for strip in situation.active))
        raise InputError(
            f"There is no flight {quote(name)} on the ladder.{nearest or ' SHOW lists them.'}"
        )

    def step(self, order: str, after: Situation, done: str = "", number: int | None = None) -> None:
        """`done` says what an order did. `number` is that of the flight that it was about."""
        before, news = self.situation, News(self.situation, after, self.listed.label)
        name = order.split()[0]
        step, lines = Step(order, before, number, is_closure=name == "CLOSE"), []
        if done:
            landing = "" if number is None or name == "REMOVE" else f" {news.landing_of(number)}"
            done += f".{landing}{news.undone_fixes(number)}"
            lines += news.cost_to_others(number, is_closure=step.is_closure)
        if number is not None and name in ("ADD", "RETIME"):
            lines += news.kept_outside(number)
        lines += [*news.landings(), *news.waivers()]
        # Writing a time can fail, and must do so while the plan is still as it was.
        self._show(before, after, [Text(done, "bold"), *lines] if done else lines)
        self.history.append(step)
        self.situation = after
        self.effect = " | ".join([order, *(line.text for line in lines[:1])])

    def show(self, before: Situation, *lines: Text, whole: bool = False) -> None:
        waivers = News(before, self.situation, self.listed.label).waivers() if not lines else []
        self._show(before, self.situation, [*lines, *waivers], whole=whole)

    def _show(
        self, before: Situation, after: Situation, lines: list[Text], *, whole: bool = False
    ) -> None:
        self.session.journal.note_names(strip.sign for strip in after.active)
        is_empty = not (after.active or after.coming)
        if is_empty and after.landed:
            lines += (Text(line, "bold") for line in self._summary(after))
        elif is_empty:
            lines.append(Text("There are no flights. ADD one, as in ADD AB123 1 +600."))
        ladder = Ladder(before, after, self.listed.label)
        self.session.show(ladder.block(lines, whole=whole), *lines)
        if is_empty and after.landed:
            self.session.warn("DEBRIEF tells how well you did.")

    def _summary(self, situation: Situation) -> Iterator[str]:
        outcome = outcome_of(situation)
        summary = Summary(outcome.traffic, outcome.landings, self.listed.label)
        yield f"Every flight has landed. {summary.measures()}"
        yield summary.delays()
        moves = moves_words(situation.updates, situation.moves)
        yield f"{moves}. {waiver_words(outcome.waivers)}".strip()


def named(name: str, strips: Iterable[Strip]) -> list[Strip]:
    return [strip for strip in strips if strip.sign.casefold() == name.casefold()]
