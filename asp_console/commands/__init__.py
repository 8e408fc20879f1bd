"""The commands that work both at READY and in the shell."""
