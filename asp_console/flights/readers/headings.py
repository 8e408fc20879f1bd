"""The headings that flight lists use, and the role that each heading stands for.

A *role* is what a column holds, such as "eta" or "type". A heading's *key* is the heading in lower
case, without punctuation and without a unit: "ETA (min)" has the key "eta". A *spelling* is a key
that is known to stand for a role. For headings that are no known spelling, `Sign` has patterns that
suggest what the column holds.

Most roles are described in docs/flight-lists.md. The others are:

- scheduled: the timetable's time, where the eta is an estimate. It dates and identifies a flight.
- fallback eta: the eta of a flight whose cell in the column of etas is empty.
- id: an identifier that a feed gives each flight, by which repeated rows are recognised.
- sid: the route of a departure (standard instrument departure).
- origin, destination, airport, registration: see `PLACE_ROLES`.

A few roles have no spellings, and `roles` assigns them by the cells alone: "code shares" (a
flight's other numbers), "other status" and "third status" (further columns of statuses), "other
airport" and "other date" (columns whose meaning is uncertain).
"""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import cache, lru_cache
from itertools import permutations

from ...common.parsing.policy import Edition

# The spellings of each role, in order of preference: if a list has several, the first is used.
# The bars separate the editions. A recording of format 1 is read with the spellings before the
# first bar, and a recording of format 2 with those before the second.
_SPELLINGS = {
    "flight": "flight callsign flightid flightnumber flightno flightnr flightname flt acid ident "
    "aircraftid name id aircraft | flightnum flightcode flightiata flighticao identification fltno "
    "fltnum fltid arcid opcarrierflnum mktcarrierflnum flnum flightnumberreportingairline "
    "flightnumberoperatingairline flightnumbermarketingairline ectrlid flug flugnummer flugnr vol "
    "vuelo volo vlucht number | fnr fltnr fln flightdesignator numerodevol numerovuelo numvuelo "
    "númerovoo vluchtnummer",
    "category": "category cat wakecategory wakecat waketurbulencecategory wake wtc recat recateu "
    "wakeclass weightclass aircraftcategory class type | waketurbulence wakevortex "
    "wakevortexcategory wktbl icaowtc acwake cwt faacwt",
    # After the first bar, planned times come first, then estimated times, then actual times.
    "eta": "eta earliest earliestlanding earliesttime earliestlandingtime estimatedtimeofarrival "
    "estimatedarrival etatime eldt arrivaltime arrival target targettime ready release sta "
    "scheduled scheduledarrival scheduledtime time | targetlanding targetlandingtime "
    "scheduledarrivaltime scheduledtimeofarrival scheduleddatetime scheduledatetime scheduletime "
    "schedtime schedarrtime crsarrtime scheduledon scheduledin sldt sibt filedarrivaltime "
    "plannedarrival planned estimatedarrivaltime estimatedlandingtime estimatedtime estimated "
    "estimatedon estimatedin expectedarrival expectedtime expected eibt arrives arriving arrive "
    "landingtime landing arrtime actualarrivaltime actualarrival actualtime actual ata aldt "
    "wheelson lastseen datetimelanded ankunft zeit heure hora",
    "latest": "latest latestlanding latesttime latestlandingtime latestarrival deadline lta",
    "passengers": "passengers pax passenger passengercount paxcount numpassengers "
    "numberofpassengers pob",
    "date": "etadate arrivaldate date flightdate day | fldate scheduleddate scheduledate "
    "dateofflight datum | arrdate landingdate fecha",
    "type": "| typecode aircrafttype actype icaotype icaoaircrafttype aircrafticao "
    "aircrafttypeicao typedesignator arctyp atyp actyp acfttype aircraftcode type aircraft "
    "equipment equip eqp acft aircraftmodel model plane flugzeugtyp",
    "scheme": "|| scheme wakescheme",
    "earliest": "| earliest earliestlanding earliesttime earliestlandingtime earliestarrival",
    "early cost": "| earlycost earlinesscost costearly earlypenalty earlinesspenalty penaltyearly",
    "late cost": "| latecost latenesscost tardinesscost costlate latepenalty latenesspenalty "
    "penaltylate",
    "operation": "| operation operationtype op movement movementtype direction flightdirection "
    "arrdep ad | arrivaldeparture arrivalordeparture richtung",
    "runway": "| runway runways rwy allowedrunways",
    "year": "| year",
    "month": "| month",
    "day": "| dayofmonth day",
    "status": "| status flightstatus laststatus arrivalstatus statustext remarks remark | state "
    "flightstate flightstates statuscode statusname estado statut stato",
    "cancelled": "| cancelled canceled iscancelled iscanceled | statuscancelled statuscanceled",
    "carrier": "| carrier carriercode opuniquecarrier opcarrier uniquecarrier reportingairline "
    "mktuniquecarrier airlinecode airline | airlineiata airlineicao flc empresa compagnie "
    "fluggesellschaft",
    "departure": "| scheddeptime crsdeptime scheduleddeparture scheduleddeparturetime deptime "
    "departuretime | std sobt scheduledoff scheduledout scheduledtimeofdeparture planneddeparture "
    "filedoffblocktime etd eobt etot estimateddeparture estimateddeparturetime departure departs",
    "destination": "| destination dest ades destinationairport arrivalairport estarrivalairport | "
    "to destinationiata destinationicao destinationcode arrivaliata arrivalicao arriata arricao "
    "nach ziel destino destinazione",
    "diverted": "|| diverted isdiverted statusdiverted",
    "origin": "|| origin from adep originairport departureairport estdepartureairport originiata "
    "originicao origincode departureiata departureicao depiata depicao von herkunft aus provenance "
    "origen origem provenienza herkomst city",
    "airport": "|| airport airportcode airporticao airportiata aerodrome station",
    "registration": "|| registration reg aircraftregistration aircraftreg tail tailnum tailnumber "
    "icao24 hex",
    "scheduled": "|| sta scheduled scheduledarrival scheduledtime scheduledarrivaltime "
    "scheduleddatetime scheduledatetime scheduletime sched schedtime sibt planned",
    "id": "|| id flightid uid uuid uniqueid faflightid gufi flightkey",
    "main flight": "|| mainflight",
    "route": "|| route star fix sidstar starsid arrivalroute arrivalfix entryfix iaf sid",
    "sid": "|| sid departureroute departurefix exitfix",
    "landing": "|| landing landingtime landed landedat",
    "landed-on": "|| landedon runwayused usedrunway actualrunway landingrunway",
}
# The spellings of the first edition, each role's as one string.
FIRST_SPELLINGS = {role: words.partition("|")[0] for role, words in _SPELLINGS.items()}
# The roles that --columns can name. There, "id" means the flight and "scheduled" means the eta.
NAMEABLE_ROLES = [role for role in _SPELLINGS if role not in ("id", "scheduled")]

# The columns that `schedule --output` appends to a list: the role and the heading of each.
_OUTPUT_COLUMNS = {"landing": "landing", "landed-on": "runway", "delay": "delay", "shift": "shift"}
# The role of the second column in --columns eta=A,eta=B. Further ones are numbered from 2.
FALLBACK = "fallback eta"
DATE_ROLES = ("date", "year", "month", "day")
STATUS_ROLES = ("status", "other status", "third status")
# These roles give a flight none of its values. They help to tell flights apart, to date on-time
# records and to choose advice. The note on the columns lists them as not used.
PLACE_ROLES = ("registration", "origin", "airport", "other airport", "destination")
END_ROLES = ("origin", "destination")
UNUSED_ROLES = (*PLACE_ROLES, "other date")
_AIRPORT = r"airport|apt|a[eé]r[oó](drom|port|puerto)|flughafen"
# Patterns for the headings of the PLACE_ROLES.
PLACE_HEADINGS = {
    "destination": rf"dest|ziel|(arr|land)\w* ({_AIRPORT}|iata|icao|station)",
    "origin": rf"orig|dep\w* ({_AIRPORT}|iata|icao|station)",
    "airport": rf"^(?!.*\b(dest|orig|arr|dep)).*\b({_AIRPORT})",
    "registration": "regist|tail",
}
# Headings of the US Bureau of Transportation Statistics' on-time records, which write clock times
# as bare numbers (HHMM), and dates with the month first.
ON_TIME_HEADINGS = ("schedarrtime", "crsarrtime", "arrtime", "wheelson")
ON_TIME_DEPARTURES = ("scheddeptime", "crsdeptime", "deptime", "wheelsoff")

# Words of a nested key that say nothing about its values.
_FILLER_WORDS = {"data", "attributes", "properties", "identification", "default", "movement"}
_FILLER_WORDS |= {"time", "times", "utc", "local"}
_MAX_WORDS_IN_SPELLING = 3

# The unit at the end of a heading, or anything in brackets.
_UNIT = re.compile(
    r"[(\[].*|[\s_](in )?(s|secs?|seconds|utc|z|local|mins?|minutes|h|hours|ms|hhmm|unix|epoch)$"
)


class Sign(StrEnum):
    """Patterns for the words in a heading that suggest what its column holds.

    Each pattern is matched at the start of a word (see `says`). DOWNLOAD marks the time at which
    the data was fetched, OTHER_EVENT a duration or a time of the passengers, QUANTITY a number that
    is not a time of day, MOVEMENT a column that tells arrivals from departures, and OPERATOR the
    flight that operates a code share.
    """

    ARRIVAL = r"arr|land|in ?block|(eta|sta|ata|[aest]ldt|[aes]ibt|on|in)\b|ankunft"
    DEPARTURE = r"dep|take ?off|start|first|(off|out|[aes]td|[aest]obt|[aect]tot)\b|abflug"
    PLANNED = r"sched|plan(?!e\b)|due|crs|timetable|soll|program|previs|pr[eé]vu"
    ACTUAL = r"actual|real|(at[ad]|aldt|atot|(dep|arr)time|wheels(on|off))\b"
    ESTIMATED = (
        r"esti|expect|revised|predict|forecast|(est|exp|et[ad]|eldt|e[io]bt|etot)\b|erwart|voraus"
        r"|verwacht"
    )
    OTHER_EVENT = (
        r"belt|bag|boarding|check ?in|secur|closing|gate (open|clos)|(last|final) call"
        r"|durat|elapsed|delay|taxi|en ?route|wait"
    )
    DOWNLOAD = (
        r"(last)?updat|download|fetch|scrap|creat|modif|snapshot|retriev"
        r"|^(?!.*\b(sched|plan|esti|expect|actual|arr|dep)).*time ?stamp"
    )
    TIME = r"time|sched|arr|eta|land|(last|first)?seen|due|plan(?!e)|hour|min(?!al)|sec(?!t)"
    QUANTITY = (
        r"(air|ground)?speed|(kts?|[itc]as|year|no|nr)\b|knot|weight|mass|fuel|alt|dist|delay"
        r"|elapsed|durat|taxi|air ?time|flight ?time|fee|count|num|pax|seat|squawk|rate|roll|belt"
        r"|offset"
    )
    DATE = r"\w*date|day|dat[au]|fecha|jour|tag"
    STATUS = r"\w*stat(us|e|ut|o)|situa|estado|remark|mode\b|vehicle|transport"
    MOVEMENT = r"mov[ei]m|mouvem|direct|direc|operation\b|opera[cç]|bewegung|richt|sens\b"
    AIRLINE = r"air ?line|carrier|oper|prefix|compa[gnñ]|empresa"
    OPERATOR = r"main|master|parent|operat(ing|ed)|code ?shared|code ?share of|cs flight"
    CODE_SHARE = r"(is ?)?code ?share"


def key(heading: str) -> str:
    """Return a heading's key: in lower case, without punctuation and without a unit."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", " ".join(heading.casefold().split())))


@lru_cache(maxsize=4096)
def _words(heading: str) -> str:
    """Split a heading such as "arrivalTime" or "arrival_time" into lower-case words."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", heading).casefold()


def words_of(heading: str) -> set[str]:
    """Return the words of a heading, in lower case."""
    return set(_words(heading).split())


def says(heading: str, beginnings: str) -> bool:
    """Return whether any word of a heading begins with a match of the pattern `beginnings`."""
    return re.search(rf"\b(?:{beginnings})", _words(heading)) is not None


def keys_of(headings: Sequence[str], edition: Edition) -> list[str]:
    """Return the key of each heading.

    A dotted heading from nested JSON takes the key of a known spelling that has the same words in
    any order. For example, leg.arrivalTime.scheduled gets the key "scheduledarrival".
    """
    keys = list(map(key, headings))
    paths = [heading.split(".") for heading in headings]
    if edition is not Edition.CURRENT or all(len(path) == 1 for path in paths):
        return keys
    known = roles_by_key()
    # A first part that all headings share, such as "leg", says nothing about any of them.
    original_paths = paths[: len(paths) - len(output_column_indices(headings))]
    start = 1 if len({path[0] for path in original_paths}) == 1 else 0
    for place, path in enumerate(paths):
        if len(path) == 1 or keys[place] in known:
            continue
        for candidate in _candidate_keys(path[start:]):
            if candidate in known and candidate not in keys:
                keys[place] = candidate
                break
    return keys


def _candidate_keys(path: Sequence[str]) -> Iterator[str]:
    """Yield the words of a dotted heading joined in every order, then without a first "flight"."""
    words = [word for word in _words(" ".join(path)).split() if word not in _FILLER_WORDS]
    variants = [words, words[1:]] if words[:1] == ["flight"] else [words]
    for variant in variants:
        if len(variant) <= _MAX_WORDS_IN_SPELLING:
            yield from map("".join, permutations(variant))


def spellings(edition: Edition = Edition.CURRENT) -> dict[str, list[str]]:
    """Return each role's spellings in an edition, in order of preference."""
    by_role = {}
    for role, text in _SPELLINGS.items():
        sections = text.split("|")[:edition]
        by_role[role] = " ".join(sections).split()
    if edition > Edition.FORMAT_1:
        # "type" may hold a type or a category, and "aircraft" a type or a name. `roles` and
        # `categories` decide by the cells and by the other columns.
        by_role["category"].remove("type")
        by_role["flight"].remove("aircraft")
    if edition is Edition.CURRENT:
        # The newest spellings of the flight's name are preferred to "id".
        newest = _SPELLINGS["flight"].rpartition("|")[2].split()
        position = by_role["flight"].index("id")
        by_role["flight"][position:position] = newest
    return by_role


@cache
def roles_by_key(edition: Edition = Edition.CURRENT) -> dict[str, str]:
    """Return the role of each spelling. A spelling of several roles gets the first of them."""
    return {word: role for role, words in reversed(spellings(edition).items()) for word in words}


def output_column_indices(headings: Sequence[str]) -> dict[str, int]:
    """Return the index of each column that `schedule --output` appended to the list, by role.

    The result is empty unless the last four headings are those that the command writes.
    """
    last = [
        re.sub("^(new )+", "", heading.casefold()) for heading in headings[-len(_OUTPUT_COLUMNS) :]
    ]
    if last != list(_OUTPUT_COLUMNS.values()):
        return {}
    return {
        role: place
        for place, role in enumerate(_OUTPUT_COLUMNS, len(headings) - len(_OUTPUT_COLUMNS))
    }
