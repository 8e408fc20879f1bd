"""Recognises the name of a flight in an order, and completes it with Tab.

Lists write a flight as LH 441 or as LH441. An order may use either, in any letter case, and needs
no quotation marks. So the name may be one word of the order, or several.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from ...common.errors import InputError, quote
from ...common.files.text import comparison_key
from ...common.views.words import listing
from ..situation import Situation, Strip

# An airline's code and a flight's number, as two words.
_CODE_AND_NUMBER = re.compile(r"\w{1,3} \d{1,4}[a-z]{0,2}", re.IGNORECASE)


def strips_named(name: str, strips: Iterable[Strip]) -> list[Strip]:
    """Return the strips that have exactly this callsign, in any letter case."""
    return [strip for strip in strips if strip.callsign.casefold() == name.casefold()]


def callsigns_like(name: str, situation: Situation) -> list[str]:
    """Return the callsigns of the run that are `name` or, failing that, differ only in spaces."""
    strips = situation.strips.values()
    wanted = _without_spaces(name)
    matches = strips_named(name, strips) or [
        strip for strip in strips if _without_spaces(strip.callsign) == wanted
    ]
    return list({strip.callsign.casefold(): strip.callsign for strip in matches}.values())


def listed_name(name: str, situation: Situation) -> str:
    """Return a typed name as the ladder spells it. An unknown name is returned as it is."""
    callsigns = callsigns_like(name, situation)
    if len(callsigns) > 1:
        choices = listing(list(map(quote, callsigns)), "or")
        raise InputError(f"{quote(name)} may be {choices}. Type the spaces as the ladder does.")
    return callsigns[0] if callsigns else name


def looks_like_one_name(words: Sequence[str]) -> bool:
    """Return whether the words are an airline's code and a flight's number, as in LH 441."""
    return _CODE_AND_NUMBER.fullmatch(" ".join(words)) is not None


def name_completions(strips: Iterable[Strip], typed: Sequence[str], word: str) -> Iterator[str]:
    """Yield the rest of each callsign that begins with the finished words `typed`.

    `word` is the unfinished word, which the completion replaces. If it leaves out the callsign's
    space or opens a quotation, so does the completion.
    """
    for strip in strips:
        callsign = strip.callsign
        parts = callsign.split()
        if word.startswith('"') or "'" in callsign or '"' in callsign:
            if not typed:
                yield f"'{callsign}'" if '"' in callsign else f'"{callsign}"'
        elif _without_spaces("".join(parts[: len(typed)])) == _without_spaces("".join(typed)):
            rest = " ".join(parts[len(typed) :])
            if rest:
                yield rest if rest.lower().startswith(word.lower()) else rest.replace(" ", "")


def _without_spaces(name: str) -> str:
    return comparison_key("".join(name.split()))
