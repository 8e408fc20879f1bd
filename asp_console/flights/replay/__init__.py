"""Makes the scheduler's searches repeatable in a transcript.

`searches` records the result of each search, and verifies that result in a replay. `printed` reads
a result back from its printed output, for transcripts that did not record it.
"""
