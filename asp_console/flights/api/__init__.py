"""The public Python functions for flight lists. The commands call the same code.

    scheduling.py   `schedule` and `read_flights`
    capacity.py     `capacity`, with its settings in capacity_settings.py
    mix.py          reads the fleet mix of `capacity` and `generate`
    evaluating.py   `evaluate_flights`
    submissions.py  the forms in which it takes a schedule from a Python program
    studies.py      `sweep_flights`, with sweep_settings.py and scenarios.py
    generating.py   `generate`

A call goes through these steps:

    settings.py     validates the arguments, which are also the commands' options
    loading.py      reads the flight list
    case.py         combines the list and the settings into a problem (with closures.py)
    assumptions.py  collects the settings that a saved result states
    notebook.py     turns the outcome into a result that can be shown, plotted and saved
"""
