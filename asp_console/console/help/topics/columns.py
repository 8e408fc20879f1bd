"""What a result shows."""

TOPICS = {
    "stage": "STAGE: how many aircraft (or groups) wait before this landing.",
    "from": "FROM: the category that landed before; 0 if none did.",
    "to": "TO: the category that lands now. END stands for the second half of the last group.",
    "left": "LEFT (after --- in the 1978 lines): the planes of each category that still wait "
    "after this landing.",
    "pass": "PASS: the passengers who wait before this landing.",
    "time": "TIME: the seconds since the landing before. In a summary, the last landing time. "
    "In a schedule, the time of the landing.",
    "subt1": "SUBT1: TIME summed so far, which is the time of this landing.",
    "cost": "COST: PASS times TIME, the delay added. In a summary, the total passenger delay. "
    "In a schedule, what landing early and late costs; HELP EARLIEST says how.",
    "subt2": "SUBT2: COST summed so far.",
    "rest": "REST: the cost still to come under the objective. SINGLE shows it before the "
    "landing, as Table E.1 does; the other programs show it after.",
    "opt.cost": "OPT.COST: the optimal value of the objective. With grouping, the best value "
    "that a grouped order has.",
    "cat": "CAT: the queue, a category per aircraft. NUM counts the aircraft of each category.",
    "init": "INIT. COND., the initial condition, opens a result: the category that has just "
    "landed, and the aircraft that wait.",
    "order": "The landing order lists the aircraft as they land. '4 B707, 1 B747' is four B707 in "
    "a row, then one B747. '4 of cat.2' is four aircraft of category 2.",
    "partitioning": "The partitioning says how many aircraft of each category go to each runway.",
    "minmax": "MINMAX: the later of the runways' last landings, under objective 1. MINSUM: the "
    "sum of their delays, under objective 2.",
    "shift": "A position shift is the place in the queue less the place in the landing order: "
    "+3 lands three places early.",
    "gains": "A gain is the saving over first come, first served in percent, truncated.",
    "timeline": "The timeline shows each landing as its category's number or letter, to scale, "
    "in one lane per runway. Long runs continue on further lines; * stands for several landings.",
    "gap": "In COMPARE and EVALUATE, how far a value lies above the optimum. In SCHEDULE, how far "
    "the proved bound lies below the value, as a share of the value. In EXPLAIN, the seconds "
    "between two landings.",
}

OTHER_NAMES = {
    "num": "cat",
    "minsum": "minmax",
    "landing": "order",
    "lands": "order",
    "partition": "partitioning",
    "cond": "init",
    "r1": "timeline",
    "r2": "timeline",
    "percent": "gains",
    "gain": "gains",
    "bound": "gap",
}

COLUMNS = ("stage", "from", "to", "left", "pass", "time", "subt1", "cost", "subt2", "rest")
