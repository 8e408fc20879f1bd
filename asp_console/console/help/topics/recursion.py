"""The terms of EXPLAIN and TOUR."""

TOPICS = {
    "state": "A state is the category that has just landed, then how many aircraft of each "
    "category still wait. In EXPLAIN, LEADS TO is the state after a landing.",
    "v": "V: the least cost still to come from a state, and 0 once all have landed. In EXPLAIN, "
    "ITS V is the V of the state that a landing leads to, and SUM adds the step cost to it.",
    "step": "STEP: the cost of one landing. It is the GAP, the seconds that the matrix demands "
    "behind the aircraft before. Under objective 2 that is multiplied by the passengers who wait.",
    "next": "NEXT: the best category to land next, the one whose step cost plus V is least.",
    "tsplib": "TSPLIB is a public collection of travelling salesman problems, and their file "
    "format. TOUR reads it. There DISTANCE is one leg of the trip, and TOTAL the legs so far.",
}

OTHER_NAMES = {
    "leads to": "state",
    "its v": "v",
    "sum": "v",
    "step cost": "step",
    "distance": "tsplib",
    "total": "tsplib",
}
