"""The searches of the scheduler, recorded so that a transcript replays."""
