"""Recording a run of the console as a transcript, and replaying it.

A *transcript* (or *recording*) is a text file with the input and output of one run. A *replay* runs
that input again. A *fact* is a line of JSON in a transcript that stores what the input alone does
not determine, such as the text of a file or the schedule that a search had found at its time limit.
Facts let a replay give the same output on any machine.

- `transcript`: the file format, with its reader and writer.
- `journal`: the facts of one input, collected while it runs and looked up in a replay.
- `file_ledger`: the files that a run must not overwrite.
- `older`: the rules of earlier releases, under which their recordings are replayed.
- `comparison`, `output`, `figures`: comparing another release's results with today's.
- `solutions`: the problems that an input solved, for marking a student's transcript.
"""
