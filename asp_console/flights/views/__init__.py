"""Presents schedules as sentences, tables, files and figures.

A view wraps a result and offers it in each form: `answer` (sentences), `blocks` (the screen),
`tables` (a notebook), `sheet` (CSV and workbooks) and `data` (JSON).

    summary.py       the measures of any schedule, and its gain over first come, first served
    schedules.py     the view of one schedule
    capacity.py      the view of a capacity study, which capacity_figures.py draws
    evaluation.py    the view of an evaluation
    comparisons.py   the view of a sweep
    uncertainty.py   the view of a sweep with random runs; both are built on points.py
    verdicts.py      the sentences that say what is proved, or why no schedule exists
    hours.py         the table of traffic and delay per hour
    clock.py         short times for screens and plots
    captions.py      the settings in words
    figures.py       the matplotlib figures, with sweep_figure.py

A `label` is a function that writes a time in the flight list's own format, such as "08:02:28". It
is None if the list gives times as plain seconds.
"""
