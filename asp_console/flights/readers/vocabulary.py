"""Recognise the words for operations and statuses in a list's cells, in several languages.

An *operation* is an arrival or a departure. A *status* is what an airport's board or a feed says
about a flight, such as "Landed" or "Cancelled". The `Glossary` adds the words that the user
explains with --values.
"""

import re
from collections.abc import Callable, Collection, Mapping
from enum import StrEnum
from functools import cache

from ...common.errors import InputError, quote
from ...common.files.text import comparison_key
from ...common.parsing.policy import Edition
from ..model.flight import OPERATIONS, Operation


class Status(StrEnum):
    """What a status means for the schedule: a reason to leave the row out, or FLIES to keep it.

    If a cell has several statuses, the first in this order counts. A code share is a further flight
    number for an aircraft that has a row already.
    """

    CANCELLED = "cancelled"
    DIVERTED = "diverted"
    ON_LAND = "train_or_bus"
    CODE_SHARE = "code_share"
    FLIES = "flies"


# An airline's code and a number, as in KL714, U2 8841 or DLH4AB.
FLIGHT_NUMBER = re.compile(r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]{0,2}", re.IGNORECASE)

_OPERATIONS: dict[str, Operation] = {
    **OPERATIONS,
    **dict.fromkeys(("arrivals", "landing", "inbound"), "arrival"),
    **dict.fromkeys(("departures", "takeoff", "outbound"), "departure"),
}
# Words in other languages, which only the current edition knows.
_ARRIVAL_WORDS = "ankunft landung arrivée llegada arrivo chegada aankomst ankomst saapuva"
_DEPARTURE_WORDS = "abflug départ salida partenza partida vertrek avgang avgång afgang lähtevä"
_FOREIGN_OPERATIONS: dict[str, Operation] = {
    **dict.fromkeys(_ARRIVAL_WORDS.split(), "arrival"),
    **dict.fromkeys(_DEPARTURE_WORDS.split(), "departure"),
}

_NOT = r"(not?|nicht|non|niet|não)\b"
# What may stand before the keyword: one word that is no negation, as in "Flight cancelled". A
# longer remark that only mentions a cancellation does not match.
_LEAD = rf"(\W*(?!{_NOT})(\w+\W+)?|(this )?flight (has been|is|was) )"
_CANCELLED_STEMS = "cancel|annul|gestrichen|geannuleerd|cnl\\b|cnx\\b|cxl"
# The only status that recordings of format 2 recognise.
FORMERLY_CANCELLED = re.compile(rf"\W*(?!not?\b)(\w+\W+)?({_CANCELLED_STEMS})", re.IGNORECASE)
_MORE_CANCELLED_STEMS = (
    r"anula|storniert|entf[aä]ll|ausgefallen|f[aä]llt aus|supprim|törölve|inst[aä]lld|innstilt"
    r"|kansell|aflyst|odwo[lł]an|zru[sš]en|i\W?ptal|отмен|скасов|ακυρ|dibatal"
)
# In these scripts the word need not stand apart from its neighbours.
_CANCELLED_ANYWHERE = "欠航|取消|결항|ملغ|ألغي|रद्द"
# A word for a cancellation or a code share anywhere in a text. Codes such as CNX do not count,
# since they may be airports.
_MENTION = (
    rf"(?<![^\W_])(?!(cnl|cnx|cxl)\b)({_CANCELLED_STEMS}|{_MORE_CANCELLED_STEMS}|code.?shar"
    r"|marketing|slave\b|operated by|compartid|partage de code)"
    rf"|{_CANCELLED_ANYWHERE}|コードシェア|共同運航|共享|공동운항"
)
# A denial, a word for the operating flight, or a whole JSON object, whose keys may be such words.
_NO_MARK = rf"\b{_NOT}|operat(ing|or)|master|^[\[{{]"
# The pattern of each status, matched at the start of a cell.
_STATUSES = {
    Status.CANCELLED: rf"{_LEAD}({_CANCELLED_STEMS}|{_MORE_CANCELLED_STEMS})"
    rf"|.*({_CANCELLED_ANYWHERE})|(cx|cxx|can|canc|cncl|cnld|cnc|noop)$|not operat|deleted$",
    Status.DIVERTED: rf"{_LEAD}(diver(t|sion)|umgeleitet|umleitung|d[eé]rout|desvia|dirott"
    r"|uitgeweken|omdirig|redirected|перенаправ)(?!\w* (from|von|de|da|van)\b)"
    r"|.*(ダイバート|目的地変更|备降|備降|회항)|(div|dv|dvt)\b",
    Status.ON_LAND: r"(high.speed |surface equipment\W+|replaced by )?"
    r"(train|rail|bus|coach|zug|bahn|tren|treno|trein|autob[uú]s)( service)?$"
    r"|(trs|trn|tgv|ice|rfs|lmo)$",
    Status.CODE_SHARE: "(is ?code ?shared|slave|(code.?share )?marketing( flight| carrier)?)$",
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
# For a cell that holds a JSON list or object: one item, and a key whose value is false.
_ITEM = re.compile(r"""[^\[\]{}'",|]+""")
_FALSE_KEY = re.compile(r"""\b\w++["']?\s*:\s*(false|null|none|0)\b""", re.IGNORECASE)
# Several status codes in one cell, as in "LND FIB".
_CODES = re.compile(r"[A-Z]{2,4}([ /;][A-Z]{2,4})+")
_MAX_STATUS_LENGTH = 100
_NO_DIGITS = str.maketrans("", "", "0123456789")

# The words for true and false. NO and YES are wider, for columns such as "cancelled".
FLAGS = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}
NO = re.compile(r"0([.,]0*)?|f|fal\w*|faux|n|no[nt]?|nein?|nee|nej|não", re.IGNORECASE)
YES = re.compile(r"1(\.0*)?|true|yes|y|x|cancell?ed|diverted", re.IGNORECASE)


def operation_in(text: str, edition: Edition = Edition.CURRENT) -> Operation | None:
    """Return the operation that a cell names, or None."""
    word = re.sub(r"[-. ]", "", comparison_key(text))
    more = _FOREIGN_OPERATIONS if edition is Edition.CURRENT else {}
    return _OPERATIONS.get(word) or more.get(word)


def flagged_operation(heading: str, cell: str) -> str:
    """Translate a true or false cell into an operation, if the heading names one.

    Under "isArrival", true means an arrival and false a departure. Any other cell is returned
    unchanged.
    """
    flag = FLAGS.get(cell.lower())
    if flag is None or len(heading) <= 1:
        return cell
    named = operation_in(re.sub(r"(?i)^is_?", "", heading))
    if named is None:
        return cell
    if flag:
        return named
    return "departure" if named == "arrival" else "arrival"


def status_in(text: str) -> Status | None:
    """Return the meaning of a single status, or None if it is not understood."""
    text = comparison_key(text[:_MAX_STATUS_LENGTH]).replace("_", " ")
    for status in Status:
        if re.match(_STATUSES[status], text, re.IGNORECASE):
            return status
    return None


def mentions(cells: Collection[str]) -> list[str]:
    """Return the cells that have a word for a cancellation or a code share, and do not deny it."""
    # Without their digits most cells are equal, so that one search clears a long column.
    wordings = set("\n".join(cells).translate(_NO_DIGITS).split("\n"))
    if not re.search(_MENTION, "\n".join(wordings).lower()):
        return []
    found = (cell for cell in cells if re.search(_MENTION, cell.lower()))
    return [cell for cell in found if not re.search(_NO_MARK, cell.lower().replace("_", " "))]


class Glossary:
    """The user's translations of a list's own words, from the pairs WORD=MEANING of --values.

    A pair applies only in columns where its meaning makes sense: "Peruttu=cancelled" applies to
    statuses, but not to types. The glossary tracks which pairs were used, so that mistakes in them
    can be reported.
    """

    def __init__(self, filed: Mapping[str, str], typed: Mapping[str, str]) -> None:
        """Combine the pairs from files with the pairs that were typed, which take precedence."""
        pairs = {**filed, **typed}
        self._pairs = {comparison_key(word): (word, meaning) for word, meaning in pairs.items()}
        self._typed = typed
        # The words that occurred in the list, and those of them whose meaning made sense there.
        self._seen: set[str] = set()
        self._applied: set[str] = set()

    def peek(self, text: str) -> str:
        """Translate a cell without counting the pair as used, for a column of unknown role."""
        _, meaning = self._pairs.get(comparison_key(text), (text, text))
        return meaning

    def translated(self, texts: list[str], makes_sense: Callable[[str], object]) -> list[str]:
        """Translate a column's cells, by those pairs whose meaning `makes_sense` accepts."""
        if not self._pairs:
            return texts

        @cache
        def translate(text: str) -> str:
            word = comparison_key(text)
            if word not in self._pairs:
                return text
            self._seen.add(word)
            meaning = self.peek(text)
            if not makes_sense(meaning):
                return text
            self._applied.add(word)
            return meaning

        return list(map(translate, texts))

    def status(self, cell: str) -> Status | None:
        """Return the meaning of a status cell, or None if it is not understood.

        A cell may hold several statuses, as a list, an object or a series of codes. Then the first
        in the order of `Status` counts.
        """
        items = self.translated([cell], status_in)
        if items != [cell]:
            return status_in(items[0])
        if cell.startswith(("[", "{")) or "|" in cell:
            items = [item.strip() for item in _ITEM.findall(_FALSE_KEY.sub("", cell))]
        elif _CODES.fullmatch(cell):
            items = re.split("[ /;]", cell)
        meanings = set(map(status_in, self.translated(items, status_in))) or {Status.FLIES}
        return next((status for status in Status if status in meanings), None)

    def rules_out(self, cell: str) -> Status | None:
        """Return the reason to leave out a flight with this status, or None to keep the flight."""
        status = self.status(cell)
        return None if status is Status.FLIES else status

    def check(self, is_category: Callable[[str], object]) -> None:
        """Refuse a pair whose word occurred in the list, but whose meaning made sense nowhere.

        A pair that gives a type or a category is accepted even so, since the rows of that type may
        have been left out before the categories were read.
        """
        for key in sorted(self._seen - self._applied):
            word, meaning = self._pairs[key]
            if not is_category(meaning):
                raise InputError(
                    f"--values: {quote(word)} cannot mean {quote(meaning)}. Give a type such as "
                    "B738, a category of the matrix, arrival, departure, landed, cancelled, "
                    "diverted, train or bus."
                )

    def unmet(self) -> list[str]:
        """Return the typed words that did not occur in the list.

        Words from files are not reported, since one file serves many lists.
        """
        return [word for word in self._typed if comparison_key(word) not in self._seen]
