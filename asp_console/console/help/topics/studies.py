"""The terms of ANALYZE, COMPARE, SWEEP, PARETO and VERIFY."""

TOPICS = {
    "density": "The density of a category is its passengers divided by the seconds between two of "
    "its aircraft: how many passengers land per second while that category lands in a row.",
    "reasonable": "Take two aircraft of category i, then one of j, then one of k. If putting the j "
    "between the two i never saves time, the report calls the matrix (i,j,k)-reasonable. The "
    "seconds that it would save are the excess, E. A reasonable matrix favours landing in groups.",
    "triangle": "The triangle inequality says that landing a third aircraft between two others "
    "never brings those two closer than the matrix allows. The report separates only neighbours, "
    "which is safe just when this holds. SCHEDULE separates every pair.",
    "method": "COMPARE tries first come, first served (FCFS), steepest descent, grouping and "
    "Dear's tail beside the optimum. HELP explains each of them.",
    "steepest": "Steepest descent lands whole categories, the one with the highest density first. "
    "It is quick to work out by hand, but not always optimal.",
    "dear": "Dear's tail re-optimization takes the aircraft as they arrive. It reorders each "
    "newcomer together with the MPS aircraft before it, and leaves the earlier ones alone.",
    "its": "In SWEEP, BEST LLT is the earliest last landing at that MPS, and ITS TPD is the delay "
    "of the order that achieves it. BEST TPD and ITS LLT are the reverse. Orders may tie for the "
    "best, and then another of them may do better in the other measure: PARETO finds it.",
    "result": "Result 1 to Result 18 are the propositions of the report's Appendix A, which say "
    "when aircraft of one category should land together.",
    "erratum": "In VERIFY, an erratum is a figure that the report misprints. The computed one is "
    "right. PUBLISHED is the report's figure, and COMPUTED is ours.",
}

OTHER_NAMES = {
    "densest": "density",
    "seconds apart": "density",
    "apart": "density",
    "unreasonable": "reasonable",
    "excess": "reasonable",
    "inequality": "triangle",
    "descent": "steepest",
    "dear's": "dear",
    "tail": "dear",
    "best": "its",
    "results": "result",
    "errata": "erratum",
    "published": "erratum",
    "computed": "erratum",
}
