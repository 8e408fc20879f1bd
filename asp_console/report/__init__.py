"""The aircraft sequencing problem of the 1978 report, its four programs and its studies.

In this problem all aircraft wait at time 0. Flights with times of their own are in `flights/`.

Start here:
    dp.py               The report's dynamic programs in plain Python, with its equation numbers.
    programs.py         The dialogues of the four programs: SINGLE, CPS, DUAL and GROUP.

From a problem to a result:
    problem.py          The input: separations, passengers, aircraft and objective.
    solver.py           Chooses a solver for a problem, and checks the result.
    fast/               The same results as dp.py, computed with NumPy.
    plan.py             The result: landing times, their measures, and an independent check.
    trace.py            The table of Appendix E for a plan, with a row for each landing.
    views/              Results as the listings of 1978, tables, JSON, CSV and figures.

Around the four programs:
    matrix_question.py  Their first question, which reads the separation matrix.
    current_data.py     The answers that carry over between programs and commands.
    order_solutions.py  Solved problems in a form that lets transcripts be marked.
    help_topics.py      The help pages.

Studies:
    analysis/           Explanations, sweeps, comparisons, clustering, and the published figures.
    verify.py           Recomputes the published figures.
    cities.py           The travelling salesman problem; city_files.py and distance_tables.py
                        read its files.

Entry points:
    commands/           The commands of the shell and the READY prompt.
    api/                The Python functions.
"""
