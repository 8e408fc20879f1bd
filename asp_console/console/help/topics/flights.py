"""Flight lists and schedules."""

TOPICS = {
    "flights": "A flight list is a table with a header, as in flight,category,eta,latest,"
    "passengers. Only the first two are needed. A category is a number from 1 or the matrix's name "
    "for it. Times are seconds, clock times (23:58:30) or dates and times (2026-03-01T23:58:30).",
    "eta": "ETA: the earliest that a flight can land. The queue is the order of eta, then of rows.",
    "latest": "LATEST: a flight's deadline, the latest that it may land. It may be left empty.",
    "delay": "DELAY: the seconds from a flight's eta to its landing.",
}

OTHER_NAMES = {"flight": "flights", "runway": "runways", "deadline": "latest"}
