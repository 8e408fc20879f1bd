"""Typing at the console, and what a result shows."""

TOPICS = {
    "numbers": "Part numbers by blanks or commas, or pack them in columns of three as in 1978 "
    "(FORMAT I3): 96181228 is 96 181 228. A list parted by commas is never unpacked, so use commas "
    "if a matrix's first row has numbers of five digits or more.",
    "codes": "At a program's last question a negative code returns to an earlier question, and "
    "the last code ends the program. SINGLE and DUAL: -1 matrix, -2 passengers, -3 end. GROUP: -1 "
    "matrix, -2 passengers, -3 planes, -4 end. CPS: -1 matrix, -2 passengers, -3 objective, -4 "
    "queue, -5 MPS, -6 end.",
    "keys": "RETURN takes the default in brackets. ? explains a question. Tab completes. Up and "
    "Ctrl-R search earlier input. Ctrl-C returns to READY and keeps your answers. Ctrl-Z suspends "
    "the console until the shell's fg. Ctrl-D leaves.",
    "end": "END, typed at any question, leaves the program and keeps your answers. In GROUP's "
    "table, END stands for the second half of the last group.",
    "back": "BACK, typed at any question, returns to the question before, or to the matrix's row "
    "before. At the first question it leaves the program.",
    "ready": "READY is the prompt between programs, as on the computer of 1978. Type a program's "
    "name or number there, or a command.",
    "transcripts": "A transcript is a run as text: '> ' marks input, '#' a comment, and the rest "
    "is output. RECORD writes one, EXEC plays one, and asp replay --check compares one.",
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
    "-1": "codes",
    "-2": "codes",
    "-3": "codes",
    "-4": "codes",
    "-5": "codes",
    "-6": "codes",
    "code": "codes",
    "format": "numbers",
    "i2": "numbers",
    "i3": "numbers",
    "4i3": "numbers",
    "5i3": "numbers",
    "packed": "numbers",
    "terminate": "codes",
    "return": "keys",
    "default": "keys",
    "transcript": "transcripts",
    "recording": "transcripts",
    "quit": "logoff",
    "exit": "logoff",
    "?": "keys",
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
