"""The commands for flight lists, the same at READY and in the shell.

`schedule` and `generate` are whole commands. `evaluate` and `sweep` are the flight-list halves of
the commands in `combined/`. `given_list` reads the list and settings for all that take a list.
"""
