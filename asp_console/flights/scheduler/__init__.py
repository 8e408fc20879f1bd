"""The exact scheduler for flight lists, in which each flight has times of its own.

The method is forward dynamic programming with labels, run as a beam search and pruned by dominance
and by lower bounds. The search is an anytime algorithm: it always holds an incumbent (the best
schedule so far) and a lower bound on the optimum, and it has proved the incumbent optimal when the
two meet. Start reading at `search.find_schedule`. docs/scheduler.md is the overview.

The input
    scaling.py            converts the traffic to small integers, and the results back
    instance.py           the scaled problem, and the earliest times for a given landing order
    chains.py             precedence between flights, which keeps the number of states small

Control
    search.py             the entry point, the stopping rule and progress reports
    decomposition.py      time decomposition of a long list into subproblems
    methods.py            the portfolio of methods for one subproblem, and the choice among them
    improvement.py        rounds of a heuristic that improves the incumbent
    tuning.py             the constants that steer the search

Schedules
    greedy.py             a greedy dispatch rule, for the first incumbent
    transitions.py        the dynamic program: states, labels and the transition
    dominance.py          removes labels that another label dominates
    beam_search.py        one pass of the dynamic program, with optional state merging
    window_search.py      the heuristic: a beam search near a reference order, under any rules
    window.py             its labels and their transition
    rollout.py            the score by which it ranks labels

Lower bounds
    backlog_bound.py      from the flights that are already due
    preemptive_bound.py   from a preemptive single-machine relaxation
    time_indexed.py       from a Lagrangian relaxation of the time-indexed model
    time_indexed_runs.py  the same, strengthened within runs of one category
    relaxed_instance.py   adapts queue order and rates to those two relaxations
    subgradient.py        subgradient ascent on the Lagrangian multipliers
    lagrangian_bound.py   turns the multipliers into a lower bound for each label

Uses of the search
    conflict.py           a deletion filter that explains why no schedule exists
    position_shifting.py  the report's problem with position shifting on several runways

Terms that all modules use
    place       a flight's index in the queue, from 0
    position    a flight's index in the landing order, from 0
    MPS         maximum position shift: the limit on the difference between the two
    value       the objective: the total cost or, under LLT, the last landing time (the makespan)
    due         a flight is due from its target time on
    work        a count of computation, in units of about a microsecond, that is the same on every
                machine
"""
