"""A run of LIVE that a test can both type into and look into."""

from asp_console.common.errors import InputError
from asp_console.common.views.blocks import plain_lines
from asp_console.console.device import Device
from asp_console.console.session import Session
from asp_console.live.program import orders
from asp_console.live.program.dialogue import ask_for_traffic
from asp_console.recording.transcript import Entry
from tests.running import dialogue


class _Answer(Device):
    def __init__(self, line):
        self._lines = [line]

    def read(self, question):
        assert self._lines, self.shown
        return Entry(self._lines.pop())

    def write(self, exchange):
        self.shown = exchange.lines()


class Desk:
    """`said` is the output of the last order, and `blocks` the same for a screen."""

    def __init__(self, answer):
        session = Session(_Answer(answer))
        self.run = ask_for_traffic(session)

    @property
    def blocks(self):
        return self.run.session.exchange.blocks

    @staticmethod
    def refused(answer):
        """The output for an answer to the first question that starts no run."""
        output = dialogue("LIVE", answer)
        assert output.endswith("OR NONE TO START EMPTY\n")
        return output

    @property
    def situation(self):
        return self.run.situation

    @property
    def said(self):
        return "\n".join(line for block in self.blocks for line in plain_lines(block))

    @property
    def plan(self):
        """name: (runway, time) of the flights that have landed or are planned, in order."""
        strips = [*self.situation.landed, *self.situation.planned]
        return {strip.callsign: tuple(strip.runway_time) for strip in strips}

    def do(self, *lines):
        for line in lines:
            self.run.session.begin_exchange(Entry(line))
            orders.execute(self.run, line)
        return self

    def refusal(self, line):
        """The message, or None if the order was obeyed. A refusal must change nothing."""
        before = self.situation, list(self.run.history)
        try:
            self.do(line)
        except InputError as error:
            message = str(error)
        else:
            return None
        assert (self.situation, self.run.history) == before
        assert "failed its check" not in message
        return message
