"""The questions about the data, which the four programs share."""

from ...api.arguments import mps_of
from ...formats.typed import TypedReader
from ...model.errors import InputError, counted
from ...model.problem import Objective
from ...views.blocks import spaced
from ..devices.device import Question
from ..session import Session


def typed_reader(session: Session) -> TypedReader:
    return TypedReader(session.data.matrix, as_released=session.journal.as_released)


def ask_passengers(session: Session) -> None:
    data = session.data
    default = spaced(data.suggested_passengers())
    wants = (
        f"Passengers on one aircraft of each category: {counted(data.matrix.size, 'number')}, "
        f"e.g. {default}."
    )
    question = Question("ENTER NOS. OF PASSENGERS", wants, "passengers", default)
    passengers = session.ask(question, typed_reader(session).passengers)
    # The example's passengers, if merely accepted, go when its matrix goes.
    if not (session.took_default and data.has_example_matrix):
        data.passengers = passengers


def ask_objective(session: Session) -> None:
    question = Question(
        "OBJECTIVE=? 1 FOR PURE TSP, 2 FOR WEIGHTED TSP",
        "What to minimise: 1 the time of the last landing, 2 the total passenger delay.",
        "objective",
        str(session.data.objective.value),
    )
    session.data.objective = session.ask(question, Objective.named)


def ask_queue(session: Session) -> None:
    data = session.data
    question = Question(
        "ENTER INITIAL SEQUENCE OF CATEGORIES",
        "The queue: each aircraft's category, in order of arrival, e.g. 1 1 3 2.",
        "sequence",
        spaced(data.suggested_queue()),
        completions=lambda _: data.matrix.names,
    )
    data.set_queue(session.ask(question, typed_reader(session).sequence))


def ask_mps(session: Session) -> None:
    question = Question(
        "ENTER MAXIMUM POSITION SHIFTING (MPS) FORMAT(I2)",
        "How many places an aircraft may move from its place in the queue, e.g. 3.",
        "mps",
        str(session.data.mps).lower(),
    )
    mps = session.ask(question, mps_of)
    # The example's MPS, if merely accepted, goes when the example goes.
    if not (session.took_default and session.data.has_example_queue):
        session.data.set_mps(mps)


def ask_planes(session: Session, most: int) -> tuple[int, ...]:
    data = session.data
    default = spaced(data.suggested_planes())
    question = Question(
        f"ENTER NOS. OF PLANES FOR {data.matrix.size} CATEGORIES, MAX={most} EACH",
        f"How many aircraft of each category wait, e.g. {default}. More than {most} is fine.",
        "planes",
        default,
    )
    planes = session.ask(question, typed_reader(session).planes)
    data.set_planes(planes)
    return planes


def ask_grouping(session: Session) -> bool:
    def parse(line: str) -> bool:
        if line.strip() not in ("", "0", "1"):
            raise InputError("That is neither answer. Type 1 for grouping, or RETURN for none.")
        return line.strip() == "1"

    wants = "1 lands each category as one group. RETURN finds the best order, grouped or not."
    return session.ask(Question("TYPE 1 FOR A PRIORI GROUPING, ELSE RETURN", wants, "group"), parse)
