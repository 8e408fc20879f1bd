"""The words of a list's operations and statuses, and the user's own words for its values."""

import re
from collections.abc import Callable, Mapping
from enum import StrEnum
from functools import cache

from ...common.errors import InputError, quote
from ...common.files.text import folded
from ...common.parsing.policy import Edition
from ..model.flight import OPERATIONS, Operation


class Status(StrEnum):
    """Why a flight does not land here, the gravest reason first, or that it does."""

    CANCELLED = "cancelled"
    DIVERTED = "diverted"
    ON_LAND = "train_or_bus"
    CODE_SHARE = "code_share"
    FLIES = "flies"


FLIGHT_NUMBER = re.compile(r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]{0,2}", re.IGNORECASE)

_OPERATIONS: dict[str, Operation] = {
    **OPERATIONS,
    **dict.fromkeys(("arrivals", "landing", "inbound"), "arrival"),
    **dict.fromkeys(("departures", "takeoff", "outbound"), "departure"),
}
_ARRIVAL_WORDS = "ankunft landung arrivée llegada arrivo chegada aankomst ankomst saapuva"
_DEPARTURE_WORDS = "abflug départ salida partenza partida vertrek avgang avgång afgang lähtevä"
_MORE_OPERATIONS: dict[str, Operation] = {
    **dict.fromkeys(_ARRIVAL_WORDS.split(), "arrival"),
    **dict.fromkeys(_DEPARTURE_WORDS.split(), "departure"),
}

# One word may come first, as in "Flight cancelled", but a remark that only mentions it is none.
_NOT = r"(not?|nicht|non|niet|não)\b"
_LEAD = rf"(\W*(?!{_NOT})(\w+\W+)?|(this )?flight (has been|is|was) )"
_FIRST_CANCELLED = "cancel|annul|gestrichen|geannuleerd|cnl\\b|cnx\\b|cxl"
FORMERLY_CANCELLED = re.compile(rf"\W*(?!not?\b)(\w+\W+)?({_FIRST_CANCELLED})", re.IGNORECASE)
_STATUSES = {
    Status.CANCELLED: rf"{_LEAD}({_FIRST_CANCELLED}|anula|storniert|entf[aä]ll|ausgefallen"
    r"|f[aä]llt aus|supprim|törölve"
    r"|inst[aä]lld|innstilt|kansell|aflyst|odwo[lł]an|zru[sš]en|i\W?ptal|отмен|скасов|ακυρ|dibatal)"
    r"|.*(欠航|取消|결항|ملغ|ألغي|रद्द)|(cx|cxx|can|canc|cncl|cnld|cnc|noop)$|not operat|deleted$",
    Status.DIVERTED: rf"{_LEAD}(diver(t|sion)|umgeleitet|umleitung|d[eé]rout|desvia|dirott"
    r"|uitgeweken|omdirig|redirected|перенаправ)(?!\w* (from|von|de|da|van)\b)"
    r"|.*(ダイバート|目的地変更|备降|備降|회항)|(div|dv|dvt)\b",
    Status.ON_LAND: r"(high.speed |surface equipment\W+|replaced by )?"
    r"(train|rail|bus|coach|zug|bahn|tren|treno|trein|autob[uú]s)( service)?$"
    r"|(trs|trn|tgv|ice|rfs|lmo)$",
    Status.CODE_SHARE: "(is ?code ?shared|slave)$",
    Status.FLIES: rf"(?!.*\b({_NOT}|cancel|annul|divert(?!ed from)))"
    r".*\b(land|arriv|sched|plan|expect|estim|delay|late|early|on.?time|en.?route|active"
    r"|air(borne)?\b|in.?flight|depart|board|gate|clos|open|check|final|last call|approach|taxi"
    r"|bag|belt|block|confirm|(is)?operat|complet|normal|ok\b|unknown|divert|go to|wait|due"
    r"|new time|(flight|aircraft|master)$"
    r"|(arr|dep|sch|exp|est|lan|lnd|fib|fir|del|dly|brd|gcl|gtd|gto|gch|wil|tom|ont)\b"
    r"|gelandet|anflug|gepäck|position|versp[aä]t|erwartet|gestartet|abgeflogen|pünktlich|geland"
    r"|vertr|verwacht|atterr|pos[eé]|retard|pr[eé]v|d[eé]coll|heure|aterri|lleg|retras|en hora"
    r"|program|realizado|ritardo|orario|partito|embar|imbarc)"
    r"|.*(到着|出発|定刻|遅延|遅れ|到达|起飞|延误|计划|도착|출발|지연)",
}
# In a cell that holds a list or an object: a key with its value, or an item.
_ITEM = re.compile(r"""[^\[\]{}'",|]+""")
_FALSE_KEY = re.compile(r"""\b\w++["']?\s*:\s*(false|null|none|0)\b""", re.IGNORECASE)
_CODES = re.compile(r"[A-Z]{2,4}([ /;][A-Z]{2,4})+")
_LONGEST_STATUS = 100
FLAGS = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}
NO = re.compile(r"0([.,]0*)?|f|fal\w*|faux|n|no[nt]?|nein?|nee|nej|não", re.IGNORECASE)
YES = re.compile(r"1(\.0*)?|true|yes|y|x|cancell?ed|diverted", re.IGNORECASE)


def operation_in(text: str, edition: Edition = Edition.CURRENT) -> Operation | None:
    word = re.sub(r"[-. ]", "", folded(text))
    more = _MORE_OPERATIONS if edition is Edition.CURRENT else {}
    return _OPERATIONS.get(word) or more.get(word)


def flagged_operation(heading: str, cell: str) -> str:
    """Under a heading such as isArrival, true means an arrival and false a departure."""
    named = operation_in(re.sub(r"(?i)^is_?", "", heading)) if len(heading) > 1 else None
    if not (named and cell.lower() in FLAGS):
        return cell
    return "arrival" if (named == "arrival") == FLAGS[cell.lower()] else "departure"


def status_in(text: str) -> Status | None:
    text = folded(text[:_LONGEST_STATUS])
    return next((each for each in Status if re.match(_STATUSES[each], text, re.IGNORECASE)), None)


class Glossary:
    """What --values says. A pair counts in those columns where its meaning makes sense."""

    def __init__(self, filed: Mapping[str, str], typed: Mapping[str, str]) -> None:
        self._pairs = {folded(word): (word, meant) for word, meant in {**filed, **typed}.items()}
        self._typed = typed
        self._met: set[str] = set()
        self._taken: set[str] = set()

    def peek(self, text: str) -> str:
        """For a column whose role is still open."""
        return self._pairs.get(folded(text), ("", text))[1]

    def translated(self, texts: list[str], makes_sense: Callable[[str], object]) -> list[str]:
        def meaning(text: str) -> str:
            if (key := folded(text)) in self._pairs:
                self._met.add(key)
                if makes_sense(self.peek(text)):
                    self._taken.add(key)
                    return self.peek(text)
            return text

        return list(map(cache(meaning), texts)) if self._pairs else texts

    def status(self, cell: str) -> Status | None:
        """The meaning of a status, or the gravest of several in a list or an object."""
        items = self.translated([cell], status_in)
        if items != [cell]:
            return status_in(items[0])
        if cell.startswith(("[", "{")) or "|" in cell:
            items = [each.strip() for each in _ITEM.findall(_FALSE_KEY.sub("", cell))]
        elif _CODES.fullmatch(cell):
            items = re.split("[ /;]", cell)
        meanings = set(map(status_in, self.translated(items, status_in))) or {Status.FLIES}
        return next((each for each in Status if each in meanings), None)

    def rules_out(self, cell: str) -> Status | None:
        """Why a flight of this status does not land here, if it does not."""
        return None if (status := self.status(cell)) is Status.FLIES else status

    def check(self, is_category: Callable[[str], object]) -> None:
        """The rows of a type may have been left out before its pair was needed."""
        for word, meaning in map(self._pairs.__getitem__, sorted(self._met - self._taken)):
            if not is_category(meaning):
                raise InputError(
                    f"--values: {quote(word)} cannot mean {quote(meaning)}. Give a type such as "
                    "B738, a category of the matrix, arrival, departure, landed, cancelled, "
                    "diverted, train or bus."
                )

    def unmet(self) -> list[str]:
        """A file of pairs serves many lists, so only a pair that was typed is missed."""
        return [word for word in self._typed if folded(word) not in self._met]
