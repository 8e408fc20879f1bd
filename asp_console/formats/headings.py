"""The headings that flight lists use, and the role that each column plays."""

import re

from .policy import Edition

# Spellings are keys (see `key`). Where a table has several for one role, the earliest counts.
# These come first, and are all that a format 1 recording knows.
FIRST_SPELLINGS = {
    "flight": "flight callsign flightid flightnumber flightno flightnr flightname flt acid ident "
    "aircraftid name id aircraft",
    "category": "category cat wakecategory wakecat waketurbulencecategory wake wtc recat recateu "
    "wakeclass weightclass aircraftcategory class type",
    "eta": "eta earliest earliestlanding earliesttime earliestlandingtime estimatedtimeofarrival "
    "estimatedarrival etatime eldt arrivaltime arrival target targettime ready release sta "
    "scheduled scheduledarrival scheduledtime time",
    "latest": "latest latestlanding latesttime latestlandingtime latestarrival deadline lta",
    "passengers": "passengers pax passenger passengercount paxcount numpassengers "
    "numberofpassengers pob",
    "date": "etadate arrivaldate date flightdate day",
}

_MORE_SPELLINGS = {
    "flight": "flightnum flightcode flightiata flighticao identification fltno fltnum fltid arcid "
    "opcarrierflnum mktcarrierflnum flnum flightnumberreportingairline "
    "flightnumberoperatingairline flightnumbermarketingairline ectrlid flug flugnummer flugnr vol "
    "vuelo volo vlucht number",
    "category": "waketurbulence wakevortex wakevortexcategory wktbl icaowtc acwake cwt faacwt",
    "type": "typecode aircrafttype actype icaotype icaoaircrafttype aircrafticao aircrafttypeicao "
    "typedesignator arctyp atyp actyp acfttype aircraftcode type aircraft equipment equip eqp acft "
    "aircraftmodel model plane flugzeugtyp",
    # Planned times come before estimated ones, and those before what happened.
    "eta": "targetlanding targetlandingtime scheduledarrivaltime scheduledtimeofarrival "
    "scheduleddatetime scheduledatetime scheduletime schedtime "
    "schedarrtime crsarrtime scheduledon scheduledin sldt sibt filedarrivaltime plannedarrival "
    "planned estimatedarrivaltime estimatedlandingtime estimatedtime estimated estimatedon "
    "estimatedin expectedarrival expectedtime expected eibt arrives arriving arrive landingtime "
    "landing arrtime actualarrivaltime actualarrival actualtime actual ata aldt wheelson lastseen "
    "datetimelanded ankunft zeit heure hora",
    "earliest": "earliest earliestlanding earliesttime earliestlandingtime earliestarrival",
    "early cost": "earlycost earlinesscost costearly earlypenalty earlinesspenalty penaltyearly",
    "late cost": "latecost latenesscost tardinesscost costlate latepenalty latenesspenalty "
    "penaltylate",
    "operation": "operation operationtype op movement movementtype direction flightdirection "
    "arrdep ad",
    "runway": "runway runways rwy allowedrunways",
    "date": "fldate scheduleddate scheduledate dateofflight datum",
    "year": "year",
    "month": "month",
    "day": "dayofmonth day",
    "status": "status flightstatus laststatus arrivalstatus statustext remarks remark",
    "cancelled": "cancelled canceled iscancelled iscanceled",
    "carrier": "carrier carriercode opuniquecarrier opcarrier uniquecarrier reportingairline "
    "mktuniquecarrier airlinecode airline",
    "departure": "scheddeptime crsdeptime scheduleddeparture scheduleddeparturetime deptime "
    "departuretime",
    "destination": "destination dest ades destinationairport arrivalairport estarrivalairport",
}

# A recording of format 2 knows none of these.
_LATEST_SPELLINGS = {
    "route": "route star fix sidstar starsid arrivalroute arrivalfix entryfix iaf sid",
    "sid": "sid departureroute departurefix exitfix",
    "landing": "landing landingtime landed landedat",
    "landed-on": "landedon runwayused usedrunway actualrunway landingrunway",
}

ROLES = tuple(dict.fromkeys([*FIRST_SPELLINGS, *_MORE_SPELLINGS, *_LATEST_SPELLINGS]))
# What happened to a flight. Only a schedule that is to be measured has a use for it.
OUTCOME_ROLES = ("landing", "landed-on")
# These help to read the others, and have notices of their own when they matter.
AUXILIARY_ROLES = ("carrier", "departure", "destination")
TARGETS = ("eta", "target", "targettime", "targetlanding", "targetlandingtime")
# The US on-time records write clock times as bare numbers, and dates with the month first.
ON_TIME_HEADINGS = ("schedarrtime", "crsarrtime", "arrtime", "wheelson")

_UNIT = re.compile(
    r"[(\[].*|[\s_](in )?(s|secs?|seconds|utc|z|local|mins?|minutes|h|hours|ms|hhmm|unix|epoch)$"
)


def key(heading: str) -> str:
    """A heading without its case, its punctuation and its unit."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", " ".join(heading.casefold().split())))


def spellings(edition: Edition = Edition.CURRENT) -> dict[str, list[str]]:
    if edition is Edition.FIRST:
        return {role: words.split() for role, words in FIRST_SPELLINGS.items()}
    tables = (FIRST_SPELLINGS, _MORE_SPELLINGS, _LATEST_SPELLINGS)[:edition]
    found = {role: " ".join(each.get(role, "") for each in tables).split() for role in ROLES}
    # A type may be a category too, and "aircraft" a name: their cells and neighbours decide.
    found["category"].remove("type")
    found["flight"].remove("aircraft")
    return found


def role_named(name: str) -> str | None:
    """The role that --columns means by this word."""
    roles = {word: role for role, words in reversed(spellings().items()) for word in words}
    return (roles | {key(role): role for role in ROLES}).get(key(name))
