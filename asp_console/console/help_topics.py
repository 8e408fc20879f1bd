"""The help topics about the console itself.

A key is a topic's name followed by its aliases, separated by "|".
"""

CONSOLE = {
    "ready": "READY is the prompt between programs, as on the computer of 1978. Type a program's "
    "name or number there, or a command.",
    "keys|return|default|?": "RETURN takes the default in brackets. ? explains a question. Tab "
    "completes. Up and Ctrl-R search earlier input. Ctrl-C returns to READY and keeps your "
    "answers. Ctrl-Z suspends the console until the shell's fg. Ctrl-D leaves.",
    "back": "BACK, typed at any question, returns to the previous question, or to the previous "
    "row of a matrix. At the first question it leaves the program.",
    "end": "END, typed at any question, leaves the program and keeps your answers. In GROUP's "
    "table, END stands for the second half of the last group.",
    "quit|exit": "QUIT, EXIT, LOGOFF and Ctrl-D leave the console.",
    "transcripts|transcript|recording": "A transcript is a run as text: '> ' marks input, '#' a "
    "comment, and the rest is output. RECORD writes one, EXEC plays one, and asp replay --check "
    "compares one.",
}
