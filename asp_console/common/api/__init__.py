"""What the Python functions and the commands share: arguments, options and results."""
