"""The text of HELP about flight lists.

A key is the name of a topic, followed by the topic's other names, separated by |.
"""

# The terms of the scheduling problem and of its results.
SCHEDULES = {
    "flights|flight|type": "A flight list is a table with a header, as in flight,category,eta. An "
    "aircraft type such as B738 may stand for the category. Other columns are latest, passengers, "
    "earliest, early cost, late cost, operation, runway and route. Times are seconds, clock times "
    "(23:58:30) or dates and times (2026-03-01T23:58:30). --columns says which column holds what.",
    "eta|target": "ETA, the estimated time of arrival: when a flight would land if nothing were in "
    "its way. It lands no sooner, unless the list gives it an earliest time. The queue is the "
    "flights in order of eta, and in order of rows where etas are equal.",
    "latest|deadline|deadlines": "LATEST: a flight's deadline, the last time at which it may "
    "land. The cell may be left empty.",
    "earliest|early|early cost|late cost": "EARLIEST: how soon before its eta a flight could "
    "land by flying faster. Each second before the eta costs its early cost, and each second after "
    "it its late cost. The late cost defaults to the passengers, and the early cost to the late "
    "cost.",
    "slot|slots|ctot": "A slot is an earliest time after the eta. The flight queues at its slot "
    "and lands no sooner, but its delay counts from the eta.",
    "delay|mean|mean delay|longest": "DELAY: the seconds from a flight's eta to its landing, "
    "negative if it lands early. The mean delay per flight counts each aircraft once. The mean "
    "per passenger gives more weight to fuller aircraft.",
    "interval|confidence interval|difference": "With --jitter, SWEEP repeats on randomly moved "
    "times and gives means. +/- is the 95% confidence interval of a mean. DIFFERENCE compares a "
    "row with the first, run by run; if its interval includes 0, the change may be chance.",
    "passenger-seconds": "Passenger-seconds measure the total passenger delay: each flight's delay "
    "times its passengers, added up. 100 passengers who wait 60 s make 6000.",
    "fcfs|first come|first come, first served": "First come, first served (FCFS): each flight of "
    "the queue takes the earliest time on any runway that it may use, behind the flights already "
    "there. FCFS keeps the separations and the airport's rules, but not deadlines or MPS, so a "
    "gain over FCFS can be negative.",
    "overtake|overtaking|queue order": "Flights of one category, operation and choice of runways "
    "(and route, with --route-spacing) land in queue order, unless you give --overtake. Then a "
    "fuller or more urgent flight may pass.",
    "status|feasible|infeasible": "Optimal: it is proved that no schedule is better. Feasible: "
    "this is the best schedule found within the time limit, and the gap says how much better "
    "another could be. "
    "Infeasible: it is proved that no schedule keeps every rule. Unknown: the search ended with "
    "neither a schedule nor that proof.",
    "departure|dep|arrival|operation": "A departure is a take-off, marked by D or departure in the "
    "list's column operation, or by --operation departure. A departure of category M takes its "
    "separations from the matrix's row and column 'M dep', and tables show that name. The "
    "timeline gives departures a lane of their own.",
    "runways|runway": "--runways gives a number of runways, or their names, as in 27L,27R. With "
    "names, the list's column runway says which of them a flight may use; empty means any.",
    "route|routes|sid|star": "ROUTE: a flight's way in or out, from a column route, SID, STAR or "
    "fix. --route-spacing 120 keeps flights of one route 120 s apart, on whichever runways. A "
    "flight without a route needs no such spacing.",
    "closed|closure": "--closed 12:00..12:40 closes all runways from the first time up to, not "
    "including, the second. --closed 27L=12:00..12:40 closes one. Either time may be left out: "
    "28=11:00.. and 16=..11:00 state a change of runway. Write the times as the list does. The "
    "timeline shows a closure as #.",
    "hour|hours|due": "For a list that spans hours: how many flights were due in each hour of the "
    "clock, how many landed in it, and the mean delay of those due.",
    "breach|breaches|broken": "EVALUATE FILE lists each breach: a rule that your own schedule "
    "breaks, with its flights and by how much. A breach is a result, not an error. Flights that "
    "landed before their eta are counted separately.",
}

# How files are read.
FILES = {
    "types|aircraft type|wake": "A flight list may give each aircraft's type in place of its wake "
    "category: an ICAO designator (B738), an IATA code (73H), a flight plan's form (A388/J), or "
    "Super, Heavy, Medium or Light. Types are known for the presets icao, recat-eu and faa-cwt. "
    "--unknown M counts every other type as M. If the list gives a category too, that is used.",
    "headings|header": "The usual headings of flight lists are recognised, and a note says which "
    "column was used for what. --columns flight=fnr,type=ac,eta=sched names others, and eta=- "
    "leaves one out. For a list with no header, name the columns in order: --columns "
    "flight,type,-,eta.",
    "rows|cancelled": "--where destination=LFPG keeps the rows with that value, and --where "
    "lastseen!= those with any value. --where eta=08:00..09:00 keeps a span of time, of which "
    "either end may be left out. Repeat it for several columns, or for several values of one. "
    "--same keeps only one of the rows that agree in the given columns, such as code shares. A "
    "note counts the rows that were left out, such as cancelled flights and totals.",
    "values|own words": "--values 722=B772,Despegue=D,Peruttu=cancelled translates a list's own "
    "types, categories, operations and statuses. It also takes a file with a pair on each line.",
    "times|hhmm|dates": "A list's times are seconds, clock times (8:30, 0830, 1000Z) or dates and "
    "times. A bare number such as 1455 is seconds, unless its heading or --times says hhmm, "
    "minutes, unix or days (a spreadsheet's count). --times dmy, mdy or ymd gives the order of a "
    "date such as 01/02/26. A unit and an order may be combined: --times hhmm,dmy.",
    "workbook|workbooks|excel|xlsx|ods": "A flight list or a matrix may be a sheet of an .xlsx, "
    ".ods or .xls file. The first sheet that holds anything is read; --sheet gives another by name "
    "or number. For a matrix beside a flight list, write --matrix book.xlsx#SHEET.",
    "json|zip|gz": "A list may be JSON, wrapped or nested; a nested key is a heading with dots, as "
    "in --columns eta=times.scheduled. A .gz or .zip file is read as it is, and --sheet chooses "
    "among several tables. --where is applied while a long file is read.",
    "airland|or-library": "OR-Library's airland files are recognised. Such a file brings its own "
    "separations, so it needs no --matrix. Its flights are named 1, 2, ..., may overtake, and are "
    "scheduled for the least cost of landing early or late.",
}
