"""LIVE and `simulate`: rolling-horizon replanning of flights as they become known.

Chapter 7 of the report proposes this dynamic version of the problem. A simulated clock runs, and
each flight becomes known a fixed time before it is due. Whenever flights become known, the
scheduler solves the problem again for the known flights alone. Landings that are close at hand are
frozen, and later ones may still change. In LIVE the user acts as the controller, and may override
the plan with orders. `simulate` runs the same planner without a controller.

    situation.py         the state of a run at one moment, and the terms used here: start with it
    replanning/          the clock, the planner and the effect of each order; no input or output
    program/             the LIVE program: its dialogue, the orders as typed, and saved runs
    views/               the ladder (the list of flights in the air) and the comparison of results
    simulation.py        the Python function `simulate`
    simulate_command.py  the command `asp simulate`
    recorded_plans.py    records each plan in the transcript, so that a replay gives the same run
"""
