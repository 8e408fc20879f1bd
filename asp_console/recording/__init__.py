"""The transcript format, what a run notes in it, and what each older format assumed."""
