"""The orders about runways."""

from ....model.airport import Closure
from ....model.errors import InputError
from ....model.situation import Situation
from ....solvers.replanning import closing
from ....views.blocks import Text
from ....views.words import some_names
from .position import Position


def close(position: Position, words: list[str]) -> None:
    situation = position.situation
    # As --closed has it: 27L=12:00..12:40.
    words = words[0].split("=", 1) if len(words) == 1 else words
    has_runway = len(words) == 2 or (len(words) == 1 and not _is_a_time(position, words[0]))
    runway = _runway(position, words[0]) if has_runway else None
    span = words[1:] if has_runway else words
    if span:
        closure = _closure(position, runway, span[0])
        after = closing.close(situation, closure, position.planner)
        when = f"until {position.moment(closure.end)}"
        if closure.first > situation.now:
            when = f"from {position.moment(closure.first)} {when}"
    else:
        after, when = closing.shut(situation, runway, position.planner), "until you OPEN it"
    _report(position, "CLOSE", runway, after, f"is closed {when}")


def _is_a_time(position: Position, word: str) -> bool:
    """Alone, a bare number is a runway's: one that is mistyped must not close them all."""
    airport = position.situation.airport
    names = [airport.name(runway).casefold() for runway in airport.runways]
    return word.casefold() not in names and any(mark in word for mark in ("+", ":", ".."))


def _closure(position: Position, runway: int | None, text: str) -> Closure:
    opening, dots, ending = text.rpartition("..")
    first = position.time(opening) if dots else position.situation.now
    end = position.time(ending, None if ending.startswith("+") else first)
    if end <= first:
        raise InputError(
            f"That closure begins at {position.moment(first)}, and must end after that. Give a "
            "later end, or +SECONDS from now."
        )
    return Closure(runway, first, end)


def reopen(position: Position, words: list[str]) -> None:
    runway = _runway(position, words[0]) if words else None
    after = closing.reopen(position.situation, runway, position.planner)
    _report(position, "OPEN", runway, after, "is open")


def _runway(position: Position, word: str) -> int | None:
    return None if word.upper() == "ALL" else position.situation.airport.runway(word)


def _report(
    position: Position, order: str, runway: int | None, after: Situation, done: str
) -> None:
    name = after.airport.name(runway) if runway else "ALL"
    text = f"{f'Runway {name}' if runway else 'The airport'} {done}."
    fixes = {s.number: (s.is_time_fixed, s.fixed_runway) for s in position.situation.active}
    if freed := [
        s.sign for s in after.active if fixes[s.number] != (s.is_time_fixed, s.fixed_runway)
    ]:
        text += f" That undoes what you fixed for {some_names(freed)}."
    lines = [Text(text, "bold"), position.news(after).cost_to_others(None)]
    position.step(f"{order} {name}", after, lines)
