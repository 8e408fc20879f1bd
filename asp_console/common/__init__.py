"""What every area of the product shares. Nothing here imports from another area.

matrix       The time matrix: seconds between two landings, by category.
separation   The matrix from speeds and distances (Appendix B), and the presets.
errors       InputError, and helpers for the wording of messages.
limits       The largest input that is accepted.
units        Seconds, clock times and exact numbers as text.
arrays       Exact integers in NumPy, and the memory budget.
estimates    Means of random runs, with confidence intervals.
workers      Tasks on all the machine's cores.
progress     Progress reports from long computations.
conventions  Scheduling rules that earlier releases applied differently.
api/         Arguments, options and results, for the Python functions and the commands.
files/       Files to text or cells.
parsing/     Text or cells to numbers, matrices and lists of categories.
views/       Results as text, tables, timelines, JSON, CSV and workbooks.
plots/       Results as figures, with matplotlib.
"""
