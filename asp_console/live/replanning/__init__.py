"""Rolling-horizon replanning (section 7.2 of the report), without any input or output.

clock.py      advances the time: flights become known, are planned and land
update.py     states one update of the plan as a small scheduling problem
planner.py    solves that problem, and relaxes rules if it is infeasible
first_gap.py  insertion heuristics, which give the planner its starting plans
overrides.py  applies the controller's orders (section 7.5)
review.py     turns a run into a checked schedule, and computes the baselines for DEBRIEF
"""
