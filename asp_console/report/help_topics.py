"""The text of HELP for the report's programs, questions, trace columns, results and studies.

Each table maps a topic to its explanation. A key lists the topic's name and then its aliases,
separated by "|".
"""

PROGRAMS = {
    "single": "SINGLE finds the best order for one runway. Give the matrix, the passengers and the "
    "objective once, then ask about any number of fleets.",
    "cps": "CPS (constrained position shifting) finds the best order in which no aircraft lands "
    "more than MPS places from its place in the queue, and shows the gain over first come, first "
    "served. Aircraft of one category keep their order.",
    "dual": "DUAL divides the aircraft between two independent runways, and orders each runway.",
    "group|grouping|priori": "GROUP lands each category as one unbroken group, which the trace "
    "shows as one aircraft at the middle of the group. Type 1 to group, or RETURN to solve "
    "aircraft by aircraft. If grouping costs more than the optimum, a last line says how much.",
}

QUESTIONS = {
    "matrix|separation|separations": "The time matrix gives the seconds that must pass between two "
    "landings: one row per leading category, one column per follower. Type or paste it row by row; "
    "the first row sets the number of categories. Or give all rows on one line, split by ';', or "
    "the name of a file or of a preset. Fractions are rounded up.",
    "category|categories": "A category is a class of aircraft that need the same separation, such "
    "as heavy or light. Categories are numbered from 1 in the order of the matrix's rows. Where "
    "the matrix has names for them, you can type those. 'cat.2' is category 2 of a matrix without "
    "names.",
    "presets|preset|icao|recat-eu|faa-cwt": "A preset is a time matrix that comes with the "
    "program: report-a and report-b from the report, and icao, recat-eu and faa-cwt for today's "
    "wake categories. DERIVE with a preset's name shows its assumptions.",
    "passengers": "The passengers on one aircraft of each category. They are the weights in the "
    "total passenger delay.",
    "objective": "1 (LLT, the 'pure TSP') minimises the time of the last landing. 2 (TPD, the "
    "'weighted TSP') minimises the total passenger delay.",
    "tsp|pure|weighted": "TSP is the travelling salesman problem: visit every city once by the "
    "shortest route. With aircraft as cities and separations as distances, the 'pure TSP' is to "
    "finish landing as early as possible. The 'weighted TSP' counts each second once for every "
    "waiting passenger.",
    "llt": "LLT: the last landing time, in seconds from the zeroth landing.",
    "tpd": "TPD: the total passenger delay, the sum of every passenger's wait. Its unit is the "
    "passenger-second: one passenger who waits one second. The mean delay is TPD divided by the "
    "number of passengers.",
    "start|l0|zeroth|0th": "The zeroth landing (0TH LAND. CAT., L0) is the category of the "
    "aircraft that has just landed, at time 0. With 0 there is none, and the first aircraft lands "
    "at time 0.",
    "planes|nos|max": "How many aircraft of each category wait. The maximum in the question is "
    "only the size of the table so far: ask for more and it grows.",
    "sequence|queue|initial": "The initial sequence is the queue: each aircraft's category, in "
    "order of arrival.",
    "mps|shifting|position": "MPS, the maximum position shift: the most places that an aircraft "
    "may land before or after its place in the queue. 0 is first come, first served.",
    "numbers|format|i2|i3|4i3|5i3|packed": "Separate numbers with blanks or commas, or pack them "
    "in columns of three as in 1978 (FORMAT I3): 96181228 is 96 181 228. A list with commas is "
    "never unpacked, so use commas if a matrix's first row has numbers of five digits or more.",
    "codes|-1|-2|-3|-4|-5|-6|code|terminate": "At a program's last question a negative code "
    "returns to an earlier question, and the last code ends the program. SINGLE and DUAL: -1 "
    "matrix, -2 passengers, -3 end. GROUP: -1 matrix, -2 passengers, -3 planes, -4 end. CPS: -1 "
    "matrix, -2 passengers, -3 objective, -4 queue, -5 MPS, -6 end.",
}

COLUMNS = {
    "stage": "STAGE: how many aircraft (or groups) wait before this landing.",
    "from": "FROM: the category that landed before; 0 if none did.",
    "to": "TO: the category that lands now. END stands for the second half of the last group.",
    "left": "LEFT (after --- in the 1978 lines): the planes of each category that still wait after "
    "this landing.",
    "pass": "PASS: the passengers who wait before this landing.",
    "time": "TIME: the seconds since the landing before. In a summary, the last landing time. In a "
    "schedule, the time of the landing.",
    "subt1": "SUBT1: TIME summed so far, which is the time of this landing.",
    "cost": "COST: PASS times TIME, the delay added. In a summary, the total passenger delay. In a "
    "schedule, what landing early and late costs; HELP EARLIEST says how.",
    "subt2": "SUBT2: COST summed so far.",
    "rest": "REST: the cost still to come under the objective. SINGLE, and SOLVE --planes on one "
    "runway, print it before the landing, as Table E.1 does. The other programs, and the data that "
    "--trace exports, have it after.",
}

RESULTS = {
    "optimal|optimum": "An order is optimal, or the optimum, when it is proved that no allowed "
    "order has a lower value of the objective. Several orders may be optimal: see HELP TIES.",
    "ties|tie": "Among equally good categories, the lowest-numbered lands first. Among equally "
    "good partitions, runway 1 takes the lexicographically smallest.",
    "opt.cost": "OPT.COST: the optimal value of the objective. With grouping, the best value that "
    "a grouped order has.",
    "cat|num": "CAT: the queue, a category per aircraft. NUM counts the aircraft of each category.",
    "init|cond": "INIT. COND., the initial condition, opens a result: the category that has just "
    "landed, and the aircraft that wait.",
    "order|landing|lands": "The landing order lists the aircraft as they land. '4 B707, 1 B747' is "
    "four B707 in a row, then one B747. '4 of cat.2' is four aircraft of category 2.",
    "partitioning|partition": "The partitioning says how many aircraft of each category go to each "
    "runway.",
    "minmax|minsum": "MINMAX: the later of the runways' last landings, under objective 1. MINSUM: "
    "the sum of their delays, under objective 2.",
    "shift": "A position shift is the place in the queue minus the place in the landing order: +3 "
    "lands three places early.",
    "gains|percent|gain": "A gain is the saving over first come, first served in percent, "
    "truncated to a whole number.",
    "timeline|r1|r2": "The timeline shows each landing as its category's number or letter, to "
    "scale, in one lane per runway. Long runs continue on further lines; * stands for several "
    "landings.",
    "gap|bound": "In COMPARE and EVALUATE, how far a value lies above the optimum. In SCHEDULE, "
    "how far the proved lower bound lies below the value, as a share of the value. In EXPLAIN, the "
    "seconds between two landings.",
}

STUDIES = {
    "state|leads to": "A state is the category that has just landed, then how many aircraft of "
    "each category still wait. In EXPLAIN, LEADS TO is the state after a landing.",
    "v|its v|sum": "V: the value function of the dynamic program. It is the least cost still to "
    "come from a state, and 0 once all have landed. In EXPLAIN, ITS V is the V of the state that a "
    "landing leads to, and SUM adds the step cost to it.",
    "step|step cost": "STEP: the cost of one landing. It is the GAP, the seconds that the matrix "
    "requires behind the aircraft before. Under objective 2 the GAP is multiplied by the "
    "passengers who wait.",
    "next": "NEXT: the best category to land next, the one whose step cost plus V is least.",
    "feasible state|strand|stranded|reachable": "Under MPS, a state is feasible if the last "
    "to land is within MPS places of its place in the queue, the report's test (5.1), and all "
    "the others can still land so. One that cannot is stranded. A feasible state is reachable if "
    "some order within MPS leads to it from the start.",
    "t(i,j)|groups": "T(I,J), the matrix of groups: the seconds from the middle of category I's "
    "group to the middle of J's. EXPLAIN --grouped shows the recursion over these groups.",
    "tsplib|distance|total": "TSPLIB is a public collection of travelling salesman problems, and "
    "their file format. TOUR reads it. There DISTANCE is one leg of the trip, and TOTAL the legs "
    "so far.",
    "density|densest|seconds apart|apart": "The density of a category is its passengers divided by "
    "the seconds between two of its aircraft: how many passengers land per second while that "
    "category lands in a row.",
    "reasonable|unreasonable|excess": "Take two aircraft of category i, then one of j, then one of "
    "k. If putting the j between the two i never saves time, the report calls the matrix "
    "(i,j,k)-reasonable. The seconds that it would save are the excess, E. A reasonable matrix "
    "favours landing in groups.",
    "triangle|inequality": "The triangle inequality says that landing a third aircraft between two "
    "others never brings those two closer than the matrix allows. The report separates only "
    "neighbours, which is safe exactly when this holds. SCHEDULE separates every pair.",
    "method": "COMPARE tries first come, first served (FCFS), steepest descent, grouping and "
    "Dear's tail, and compares them with the optimum. HELP explains each of them.",
    "steepest|descent": "Steepest descent lands whole categories, the one with the highest density "
    "first. It is quick to work out by hand, but not always optimal.",
    "dear|dear's|tail": "Dear's tail re-optimization takes the aircraft as they arrive. It "
    "reorders each newcomer together with the MPS aircraft before it, and leaves the earlier ones "
    "alone.",
    "its|best": "In SWEEP, BEST LLT is the earliest last landing at that MPS, and ITS TPD is the "
    "delay of the order that achieves it. BEST TPD and ITS LLT are the reverse. Orders may tie for "
    "the best, and then another of them may do better in the other measure: PARETO finds it.",
    "vary": "SWEEP --vary mps=0..14 gives every point of the range, and Ctrl-C keeps the points so "
    "far. SWEEP FILE --vary runways=1,2,3 schedules a flight list for each value of one numeric "
    "setting.",
    "result|results": "Result 1 to Result 18 are the propositions of the report's Appendix A, "
    "which say when aircraft of one category should land together.",
    "erratum|errata|published|computed|unpublished": "In VERIFY, PUBLISHED is the figure in the "
    "scan of the report, and COMPUTED is this program's. An erratum differs for a known cause, "
    "mostly the scan; VERIFY --errata gives the arithmetic. An unpublished figure is "
    "only drawn in the report, or missing from the scan.",
}
