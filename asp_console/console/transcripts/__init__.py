"""The commands that record, play, check and mark transcripts.

A *transcript* is a text file with the input and output of one run. `asp_console.recording` defines
its format, and the terms *entry* and *fact*.

- `commands`: LISTCAT, RECORD and EXEC, at READY.
- `replay`: the command `replay`, which uses all the modules below.
- `playing`: shows a transcript, at once or step by step.
- `checking`: compares a replay with the recorded output.
- `marking`: marks a student's transcript against a teacher's.
- `verdicts`: presents the results of checking and marking.
- `updating`, `unmarked_lines`: rewrite a transcript without losing what its author typed.
"""
