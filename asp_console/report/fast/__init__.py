"""Fast solvers for the report's problems, written with NumPy.

Read `../dp.py` first. These modules return the same optimal values and, when there are ties, the
same landing orders. `tests/report/test_dp.py` compares the two.

    task.py           The input in the form that both solvers use.
    value_table.py    Backward dynamic programming over all states, and the partition among runways.
    pruned_search.py  Forward dynamic programming with lower bounds, as an iterated beam search.
"""
