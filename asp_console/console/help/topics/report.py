"""The report's problem and its four programs."""

TOPICS = {
    "single": "SINGLE finds the best order for one runway. Give the matrix, the passengers and "
    "the objective once, then ask about any number of fleets.",
    "cps": "CPS (constrained position shifting) finds the best order in which no aircraft lands "
    "more than MPS places from its place in the queue, and shows the gain over first come, first "
    "served. Aircraft of one category keep their order.",
    "dual": "DUAL shares the aircraft between two independent runways, and orders each runway.",
    "group": "GROUP lands each category as one unbroken group, which the trace shows as one "
    "aircraft at the middle of the group. Type 1 for that, or RETURN to solve aircraft by "
    "aircraft. If grouping costs more than the optimum, a last line says how much.",
    "matrix": "The time matrix gives the seconds that must pass between two landings: one row per "
    "leading category, one column per follower. Type or paste it row by row; the first row sets "
    "the number of categories. Or give all rows on one line, parted by ';', or the name of a file "
    "or of a preset. Fractions are rounded up.",
    "category": "A category is a class of aircraft that need the same separation, such as heavy or "
    "light. Categories are numbered from 1 in the order of the matrix's rows. Where the matrix has "
    "names for them, you can type those. 'cat.2' is category 2 of a matrix without names.",
    "tsp": "TSP is the travelling salesman problem: visit every city once by the shortest route. "
    "With aircraft as cities and separations as distances, the 'pure TSP' is to finish landing as "
    "early as possible. The 'weighted TSP' counts each second once for every waiting passenger.",
    "optimal": "An order is optimal, or the optimum, when it is proved that no allowed order has a "
    "lower value of the objective. Several orders may be optimal: see HELP TIES.",
    "passengers": "The passengers on one aircraft of each category. They weigh the delay.",
    "objective": "1 (LLT, the 'pure TSP') minimises the time of the last landing. 2 (TPD, the "
    "'weighted TSP') minimises the total passenger delay.",
    "start": "The zeroth landing (0TH LAND. CAT., L0) is the category of the aircraft that has "
    "just landed, at time 0. With 0 there is none, and the first aircraft lands at time 0.",
    "planes": "How many aircraft of each category wait. The maximum in the question is only the "
    "size of the table so far: ask for more and it grows.",
    "sequence": "The initial sequence is the queue: each aircraft's category, in order of arrival.",
    "mps": "MPS, the maximum position shift: the most places that an aircraft may land before or "
    "after its place in the queue. 0 is first come, first served.",
    "ties": "Of equally good categories the lowest-numbered lands first. Of equally good "
    "partitions, runway 1 takes the lexicographically smallest.",
    "llt": "LLT: the last landing time, in seconds from the zeroth landing.",
    "tpd": "TPD: the total passenger delay, the sum of every passenger's wait. Its unit is the "
    "passenger-second: one passenger who waits one second. The mean delay is TPD divided by the "
    "number of passengers.",
}

OTHER_NAMES = {
    "l0": "start",
    "zeroth": "start",
    "queue": "sequence",
    "grouping": "group",
    "categories": "category",
    "separation": "matrix",
    "preset": "presets",
    "pure": "tsp",
    "weighted": "tsp",
    "optimum": "optimal",
    "0th": "start",
    "nos": "planes",
    "max": "planes",
    "initial": "sequence",
    "priori": "group",
    "shifting": "mps",
    "position": "mps",
    "tie": "ties",
}
