"""Where input comes from and output goes: a terminal, a pipe or a script."""
