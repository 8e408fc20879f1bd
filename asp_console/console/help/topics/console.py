"""Typing at the console."""

TOPICS = {
    "numbers": "Part numbers by blanks or commas, or pack them in columns of three as in 1978 "
    "(FORMAT I3): 96181228 is 96 181 228. In a matrix's first row, use commas if a separation has "
    "five digits or more.",
    "codes": "At a program's last question a negative code returns to an earlier question, and "
    "the last code ends the program. SINGLE and DUAL: -1 matrix, -2 passengers, -3 end. GROUP: -1 "
    "matrix, -2 passengers, -3 planes, -4 end. CPS: -1 matrix, -2 passengers, -3 objective, -4 "
    "queue, -5 MPS, -6 end.",
    "keys": "RETURN takes the default in brackets. ? explains a question. Tab completes. Up and "
    "Ctrl-R search earlier input. Ctrl-C returns to READY and keeps your answers. Ctrl-D leaves.",
    "transcripts": "A transcript is a run as text: '> ' marks input, '#' a comment, and the rest "
    "is output. RECORD writes one, EXEC plays one, and asp replay --check compares one.",
}

OTHER_NAMES = {
    "-1": "codes",
    "-2": "codes",
    "-3": "codes",
    "-4": "codes",
    "-5": "codes",
    "-6": "codes",
    "code": "codes",
    "format": "numbers",
    "quit": "logoff",
    "exit": "logoff",
    "?": "keys",
}
