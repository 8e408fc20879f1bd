"""Flight lists as Python functions, which the commands call too."""
