"""What the Python functions and the commands share.

setting     Declares a setting once, for use as an option and as a Python keyword.
options     The options that several commands take.
arguments   Checks arguments and converts them to the model's types.
sources     Where input comes from and notes go; loads a matrix from any source.
results     A command's result, and saving it to a file.
docstrings  Prepares the public functions for Python's `help`.
"""
