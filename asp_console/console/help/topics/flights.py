"""Flight lists and schedules."""

TOPICS = {
    "flights": "A flight list is a table with a header, as in flight,category,eta. An aircraft "
    "type such as B738 may stand for the category. Other columns are latest, passengers, earliest, "
    "early cost, late cost, operation and runway. Times are seconds, clock times (23:58:30) or "
    "dates and times (2026-03-01T23:58:30). --columns says which column holds what.",
    "eta": "ETA, the estimated time of arrival: when a flight would land if nothing were in its "
    "way. It lands no sooner, unless the list gives it an earliest time. The queue is the order of "
    "eta, then of rows.",
    "latest": "LATEST: a flight's deadline, the latest that it may land. It may be left empty.",
    "earliest": "EARLIEST: beside an eta, how soon the flight could land by flying faster. Each "
    "second before the eta costs its early cost, and each second after it its late cost. The late "
    "cost defaults to the passengers, and the early cost to the late cost.",
    "delay": "DELAY: the seconds from a flight's eta to its landing, negative if it lands early. "
    "The mean delay per flight counts each aircraft once; per passenger, a full one counts more.",
    "passenger-seconds": "Passenger-seconds measure the total passenger delay: each flight's delay "
    "times its passengers, added up. 100 passengers who wait 60 s make 6000.",
    "fcfs": "First come, first served: the flights land in the order of their etas, each on the "
    "runway that is free first. It keeps the separations and the airport's rules, but may miss "
    "deadlines. Every gain is measured against it.",
    "overtake": "Flights of one category land in queue order, the order of their etas, unless you "
    "give --overtake. Then a fuller or more urgent flight may pass one of its own category.",
    "status": "Optimal: it is proved that no schedule is better. Feasible: this is the best found "
    "in the time, and the gap says how much better another could be. Infeasible: it is proved that "
    "no schedule keeps every deadline. Unknown: the search ended with neither a schedule nor that "
    "proof.",
    "departure": "A departure is a take-off, marked by D or departure in the list's column "
    "operation. One of category M is separated by the matrix's row and column 'M dep'. Tables show "
    "it so, and the timeline gives departures a lane of their own.",
    "runways": "--runways gives a number of runways, or their names, as in 27L,27R. With names, "
    "the list's column runway says which of them a flight may use; empty means any.",
    "closed": "--closed 12:00..12:40 closes all runways from the first time up to, not including, "
    "the second. --closed 27L=12:00..12:40 closes one. Write the times as the list does. The "
    "timeline shows a closure as #.",
}

OTHER_NAMES = {
    "flight": "flights",
    "type": "flights",
    "separations": "matrix",
    "runway": "runways",
    "deadline": "latest",
    "deadlines": "latest",
    "target": "eta",
    "early": "earliest",
    "early cost": "earliest",
    "late cost": "earliest",
    "mean": "delay",
    "mean delay": "delay",
    "longest": "delay",
    "first come": "fcfs",
    "first come, first served": "fcfs",
    "overtaking": "overtake",
    "queue order": "overtake",
    "feasible": "status",
    "infeasible": "status",
    "dep": "departure",
    "arrival": "departure",
    "operation": "departure",
    "closure": "closed",
}
