"""The console: the `asp` command line, the READY prompt, help and the terminal.

READY is the interactive prompt, named after the prompt of the report's computer. The programs and
commands themselves live elsewhere, and reach the console through `asp_console.catalog`.

- `shell` runs one command from the command line, and `ready` runs the prompt's loop.
- `session` asks the questions of an interactive run, and records it.
- `device`, `terminal` and `pager` read input and show output.
- `system` has what differs on Windows: terminals, closed pipes and running processes.
- `framework` defines a command and parses its options. `registry` finds it, `dispatch` runs it.
- `help` and `help_topics` build the help. `commands` has CALL, CLASSIC, HELP and LOGOFF.
- `transcripts` has the commands that record, play, check and mark transcripts.
"""
