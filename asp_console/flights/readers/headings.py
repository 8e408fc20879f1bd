"""The headings that flight lists use, and the role that each column plays."""

import re
from collections.abc import Sequence
from enum import StrEnum
from functools import cache
from itertools import permutations

from ...common.parsing.policy import Edition

# Spellings are keys (see `key`). Where a table has several for one role, the earliest counts.
# A recording of format 1 knows those before the first bar, and one of 2 those before the second.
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
    # Planned times come before estimated ones, and those before what happened.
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
FIRST_SPELLINGS = {role: words.partition("|")[0] for role, words in _SPELLINGS.items()}
# In --columns, id and scheduled are words for the flight and the eta.
NAMEABLE_ROLES = [role for role in _SPELLINGS if role not in ("id", "scheduled")]

_ADDED = {"landing": "landing", "landed-on": "runway", "delay": "delay", "shift": "shift"}
DATE_ROLES = ("date", "year", "month", "day")
STATUS_ROLES = ("status", "other status", "third status")
# These only tell which advice to give.
PLACE_ROLES = ("registration", "origin", "airport", "other airport", "destination")
UNUSED_ROLES = (*PLACE_ROLES, "other date")
# The US on-time records write clock times as bare numbers, and dates with the month first.
ON_TIME_HEADINGS = ("schedarrtime", "crsarrtime", "arrtime", "wheelson")
ON_TIME_DEPARTURES = ("scheddeptime", "crsdeptime", "deptime", "wheelsoff")

# Words of a nested key that say nothing about its values.
_PLAIN_WORDS = {"data", "attributes", "properties", "identification", "default", "movement"}
_PLAIN_WORDS |= {"time", "times", "utc", "local"}
_MOST_WORDS_IN_SPELLING = 3

_UNIT = re.compile(
    r"[(\[].*|[\s_](in )?(s|secs?|seconds|utc|z|local|mins?|minutes|h|hours|ms|hhmm|unix|epoch)$"
)


class Sign(StrEnum):
    """How the words of a heading begin, by what they say of its column."""

    ARRIVAL = r"arr|land|in ?block|(eta|sta|ata|[aest]ldt|[aes]ibt|on|in)\b|ankunft"
    DEPARTURE = r"dep|take ?off|start|first|(off|out|[aes]td|[aest]obt|[aect]tot)\b|abflug"
    PLANNED = r"sched|plan(?!e\b)|due|crs|timetable|soll|program|previs|pr[eé]vu"
    ACTUAL = r"actual|real|(at[ad]|aldt|atot|(dep|arr)time|wheels(on|off))\b"
    DOWNLOAD = r"time ?stamp|(last)?updat|download|fetch|scrap|creat|modif|snapshot|retriev"
    TIME = r"time|sched|arr|eta|land|(last|first)?seen|due|plan(?!e)|hour|min(?!al)|sec(?!t)"
    QUANTITY = (
        r"(air|ground)?speed|(kts?|[itc]as|year|no|nr)\b|knot|weight|mass|fuel|alt|dist|delay"
        r"|elapsed|durat|taxi|air ?time|flight ?time|fee|count|num|pax|seat|squawk|rate|roll|belt"
    )
    DATE = r"\w*date|day|dat[au]|fecha|jour|tag"
    STATUS = r"\w*stat(us|e|ut|o)|situa|estado|remark|mode\b|vehicle|transport"
    MOVEMENT = r"mov[ei]m|mouvem|direct|direc|operation\b|opera[cç]|bewegung|richt|sens\b"
    AIRLINE = r"air ?line|carrier|oper|prefix|compa[gnñ]|empresa"
    OPERATOR = r"main|master|parent|operat(ing|ed)|code ?shared|code ?share of|cs flight"
    CODE_SHARE = r"(is ?)?code ?share"


def key(heading: str) -> str:
    """A heading without its case, its punctuation and its unit."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", " ".join(heading.casefold().split())))


def _words(heading: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", heading).casefold()


def says(heading: str, beginnings: str) -> bool:
    return re.search(rf"\b(?:{beginnings})", _words(heading)) is not None


def keys_of(headings: Sequence[str], edition: Edition) -> list[str]:
    """A nested key, such as leg.arrivalTime.scheduled, counts as "scheduled arrival" would."""
    keys, paths = list(map(key, headings)), [each.split(".") for each in headings]
    if edition is not Edition.CURRENT or all(len(path) == 1 for path in paths):
        return keys
    known, own = roles_by_key(), paths[: len(paths) - len(added_places(headings))]
    shared = int(len({path[0] for path in own}) == 1)
    for place, path in enumerate(paths):
        if len(path) > 1 and keys[place] not in known:
            words = [x for x in _words(" ".join(path[shared:])).split() if x not in _PLAIN_WORDS]
            forms = (
                "".join(order)
                for each in (words, words[1:] if words[:1] == ["flight"] else [])
                if len(each) <= _MOST_WORDS_IN_SPELLING
                for order in permutations(each)
            )
            keys[place] = next((x for x in forms if x in known and x not in keys), keys[place])
    return keys


def spellings(edition: Edition = Edition.CURRENT) -> dict[str, list[str]]:
    found = {r: " ".join(words.split("|")[:edition]).split() for r, words in _SPELLINGS.items()}
    if edition > Edition.FIRST:
        # A type may be a category too, and "aircraft" a name: their cells and neighbours decide.
        found["category"].remove("type")
        found["flight"].remove("aircraft")
    if edition is Edition.CURRENT:
        before = found["flight"].index("id")
        found["flight"][before:before] = _SPELLINGS["flight"].rpartition("|")[2].split()
    return found


@cache
def roles_by_key(edition: Edition = Edition.CURRENT) -> dict[str, str]:
    return {word: role for role, words in reversed(spellings(edition).items()) for word in words}


def added_places(headings: Sequence[str]) -> dict[str, int]:
    """The last four columns, if they are those that `schedule --output` adds to a list."""
    last = [re.sub("^(new )+", "", each.casefold()) for each in headings[-len(_ADDED) :]]
    if last != list(_ADDED.values()):
        return {}
    return {role: place for place, role in enumerate(_ADDED, len(headings) - len(_ADDED))}
