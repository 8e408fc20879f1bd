"""The LIVE program, in which the user acts as the controller.

dialogue.py     the questions that LIVE asks, and the start of a run
orders.py       the controller's orders, each with its syntax and help
syntax.py       how a typed line is parsed into an order, and Tab completion
flight_names.py how a flight's name is recognised and completed
state.py        `Run`: the current situation, and the history for UNDO
saving.py       SAVE, RESUME and automatic saving
help_topics.py  the text of HELP
"""
