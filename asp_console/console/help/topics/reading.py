"""Reading users' files: flight lists as they come, workbooks, and the presets."""

TOPICS = {
    "types": "A flight list may give each aircraft's type in place of its wake category: an ICAO "
    "designator (B738), an IATA code (73H), a flight plan's form (A388/J), or Super, Heavy, Medium "
    "or Light. Types are known for the presets icao, recat-eu and faa-cwt. --unknown M counts "
    "every other type as M. A category in the list wins over the type.",
    "headings": "The usual headings of flight lists are recognised, and a notice says which column "
    "was used for what. --columns flight=fnr,type=ac,eta=sched names others, and eta=- leaves one "
    "out. For a list with no header, name the columns in order: --columns flight,type,-,eta.",
    "rows": "--where destination=LFPG keeps the rows with that value, and --where lastseen!= those "
    "with any value. Repeat it for several columns, or for several values of one. Cancelled "
    "flights, dates that divide the rows, and totals are skipped with a notice.",
    "times": "A list's times are seconds, clock times (8:30, 0830, 1000Z) or dates and times. A "
    "bare number such as 1455 is seconds, unless its heading or --times says hhmm, minutes, unix "
    "or days (a spreadsheet's count). --times dmy, mdy or ymd gives the order of a date such as "
    "01/02/26. One of each may be joined: --times hhmm,dmy.",
    "workbook": "A flight list or a matrix may be a sheet of an .xlsx, .ods or .xls file. The "
    "first sheet that holds anything is read; --sheet gives another by name or number. For a "
    "matrix beside a flight list, write --matrix book.xlsx#SHEET.",
    "airland": "OR-Library's airland files are recognised. Such a file brings its own separations, "
    "so it needs no --matrix. Its flights are named 1, 2, ..., may overtake, and are scheduled for "
    "the least cost of landing early or late.",
    "presets": "A preset is a time matrix that comes with the program: report-a and report-b from "
    "the report, and icao, recat-eu and faa-cwt for today's wake categories. DERIVE with a "
    "preset's name shows its assumptions.",
}

OTHER_NAMES = {
    "aircraft type": "types",
    "wake": "types",
    "header": "headings",
    "cancelled": "rows",
    "hhmm": "times",
    "dates": "times",
    "workbooks": "workbook",
    "excel": "workbook",
    "xlsx": "workbook",
    "ods": "workbook",
    "or-library": "airland",
    "icao": "presets",
    "recat-eu": "presets",
    "faa-cwt": "presets",
}
