"""LIVE: flights arrive one by one, and a controller may override (sections 7.2 and 7.5)."""

from ...devices.device import Question
from ...session import EndProgram, GoBack, Session
from . import opening, orders
from .position import Position

_WANTS = "An order, as in ADVANCE +600 or EMERGENCY and a flight. ? lists them all."


def run(session: Session) -> None:
    position = opening.ask_for_traffic(session)
    while True:
        try:
            _take_an_order(session, position)
        except GoBack:
            with session.refusals():
                orders.obey(position, "UNDO")
        except EndProgram:
            session.hint("To go on with this run later, call LIVE and answer RESUME.")
            raise


def _take_an_order(session: Session, position: Position) -> None:
    question = Question(
        "ENTER ORDER, OR RETURN FOR THE NEXT EVENT",
        _WANTS,
        "orders",
        "END" if position.is_over else "ADVANCE",
        completions=lambda words: orders.completions(position, words),
    )
    if position.is_over:
        question = question._replace(prompt="ENTER ORDER, OR RETURN TO END")
    session.ask(question, lambda line: orders.obey(position, line))
