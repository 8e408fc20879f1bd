"""What HELP says about everything that is not a command."""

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
    "passengers": "The passengers on one aircraft of each category. They weigh the delay.",
    "objective": "1 (LLT, the 'pure TSP') minimises the time of the last landing. 2 (TPD, the "
    "'weighted TSP') minimises the total passenger delay.",
    "start": "The zeroth landing (0TH LAND. CAT., L0) is the category of the aircraft that has "
    "just landed, at time 0. With 0 there is none, and the first aircraft lands at time 0.",
    "planes": "How many aircraft of each category wait. The maximum in the question is only the "
    "size of the table so far: ask for more and it grows.",
    "sequence": "The initial sequence is the queue: each aircraft's category, in order of arrival.",
    "mps": "The maximum position shift: the most places that an aircraft may land before or "
    "after its place in the queue. 0 is first come, first served.",
    "numbers": "Part numbers by blanks or commas, or pack them in columns of three as in 1978 "
    "(FORMAT I3): 96181228 is 96 181 228. In a matrix's first row, use commas if a separation has "
    "five digits or more.",
    "codes": "At a program's last question a negative code returns to an earlier question, and "
    "the last code ends the program. SINGLE and DUAL: -1 matrix, -2 passengers, -3 end. GROUP: -1 "
    "matrix, -2 passengers, -3 planes, -4 end. CPS: -1 matrix, -2 passengers, -3 objective, -4 "
    "queue, -5 MPS, -6 end.",
    "keys": "RETURN takes the default in brackets. ? explains a question. Tab completes. Up and "
    "Ctrl-R search earlier input. Ctrl-C returns to READY and keeps your answers. Ctrl-D leaves.",
    "ties": "Of equally good categories the lowest-numbered lands first. Of equally good "
    "partitions, runway 1 takes the lexicographically smallest.",
    "llt": "LLT: the last landing time, in seconds from the zeroth landing.",
    "tpd": "TPD: the total passenger delay, the sum of every passenger's wait in seconds.",
    "stage": "STAGE: how many aircraft (or groups) wait before this landing.",
    "from": "FROM: the category that landed before; 0 if none did.",
    "to": "TO: the category that lands now. END stands for the second half of the last group.",
    "left": "LEFT (after --- in the 1978 lines): the planes of each category that still wait "
    "after this landing.",
    "pass": "PASS: the passengers who wait before this landing.",
    "time": "TIME: the seconds since the landing before. In a summary, the last landing time. "
    "In a schedule, the time of the landing.",
    "subt1": "SUBT1: TIME summed so far, which is the time of this landing.",
    "cost": "COST: PASS times TIME, the delay added. In a summary, the total passenger delay.",
    "subt2": "SUBT2: COST summed so far.",
    "rest": "REST: the cost still to come under the objective. SINGLE shows it before the "
    "landing, as Table E.1 does; the other programs show it after.",
    "opt.cost": "OPT.COST: the optimal value of the objective. With grouping, the best value "
    "that a grouped order has.",
    "cat": "CAT: the queue, a category per aircraft. NUM counts the aircraft of each category.",
    "minmax": "MINMAX: the later of the runways' last landings, under objective 1. MINSUM: the "
    "sum of their delays, under objective 2.",
    "shift": "A position shift is the place in the queue less the place in the landing order: "
    "+3 lands three places early.",
    "gains": "A gain is the saving over first come, first served in percent, truncated.",
    "timeline": "The timeline shows each landing as its category's number or letter, to scale, "
    "in one lane per runway. Long runs continue on further lines; * stands for several landings.",
    "flights": "A flight list is a table with a header, as in flight,category,eta,latest,"
    "passengers. Only the first two are needed. A category is a number from 1 or the matrix's name "
    "for it. Times are seconds, clock times (23:58:30) or dates and times (2026-03-01T23:58:30).",
    "eta": "ETA: the earliest that a flight can land. The queue is the order of eta, then of rows.",
    "latest": "LATEST: a flight's deadline, the latest that it may land. It may be left empty.",
    "delay": "DELAY: the seconds from a flight's eta to its landing.",
    "gap": "In COMPARE and EVALUATE, how far a value lies above the optimum. In SCHEDULE, how far "
    "the proved bound lies below the value, as a share of the value.",
    "transcripts": "A transcript is a run as text: '> ' marks input, '#' a comment, and the rest "
    "is output. RECORD writes one, EXEC plays one, and asp replay --check compares one.",
}

OTHER_NAMES = {
    **{f"-{code}": "codes" for code in range(1, 7)},
    "code": "codes",
    "l0": "start",
    "zeroth": "start",
    "queue": "sequence",
    "num": "cat",
    "minsum": "minmax",
    "end": "to",
    "grouping": "group",
    "format": "numbers",
    "gain": "gains",
    "flight": "flights",
    "category": "matrix",
    "runway": "runways",
    "deadline": "latest",
    "bound": "gap",
    "quit": "logoff",
    "exit": "logoff",
    "?": "keys",
}

COLUMNS = ("stage", "from", "to", "left", "pass", "time", "subt1", "cost", "subt2", "rest")
