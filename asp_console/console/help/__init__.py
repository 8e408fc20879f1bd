"""HELP, `?` and --help."""
