"""Flight lists: aircraft with their own arrival times, scheduled under an airport's rules.

The 1978 report assumes that every aircraft is waiting at time 0. This package solves the extension
that the report's Chapter 7 proposes, known today as the aircraft landing problem: each flight has
an estimated time of arrival (its eta), and may have a time window and costs.

A flight list passes through these folders in order:

    readers/      turn CSV, JSON, workbooks and OR-Library files into `Flight` objects
    model/        the problem (`Traffic`), its rules, the checker, and the result (`Schedule`)
    scheduler/    searches for an optimal schedule, and proves a lower bound
    capacity/     finds the movements per hour for a fleet mix, partly with the scheduler
    views/        present a schedule as tables, sentences, files and figures

These drive the steps above:

    api/                    the public Python functions and their settings; start reading here
    commands/               `asp schedule`, `evaluate FILE`, `sweep FILE`, `capacity` and `generate`
    replay/                 records searches in a transcript, and checks them on replay
    help_topics.py          the help on terms such as eta and FCFS
    schedule_solutions.py   runs the scheduler on the report's problem, for `solve`
"""
