"""The 1978 report: its problem, its four programs and its studies."""
