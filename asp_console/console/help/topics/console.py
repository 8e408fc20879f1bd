"""Typing at the console."""

TOPICS = {
    "numbers": "Part numbers by blanks or commas, or pack them in columns of three as in 1978 "
    "(FORMAT I3): 96181228 is 96 181 228. A list parted by commas is never unpacked, so use commas "
    "if a matrix's first row has numbers of five digits or more.",
    "codes": "At a program's last question a negative code returns to an earlier question, and "
    "the last code ends the program. SINGLE and DUAL: -1 matrix, -2 passengers, -3 end. GROUP: -1 "
    "matrix, -2 passengers, -3 planes, -4 end. CPS: -1 matrix, -2 passengers, -3 objective, -4 "
    "queue, -5 MPS, -6 end.",
    "keys": "RETURN takes the default in brackets. ? explains a question. Tab completes. Up and "
    "Ctrl-R search earlier input. Ctrl-C returns to READY and keeps your answers. Ctrl-Z suspends "
    "the console until the shell's fg. Ctrl-D leaves.",
    "end": "END, typed at any question, leaves the program and keeps your answers. In GROUP's "
    "table, END stands for the second half of the last group.",
    "back": "BACK, typed at any question, returns to the question before, or to the matrix's row "
    "before. At the first question it leaves the program.",
    "ready": "READY is the prompt between programs, as on the computer of 1978. Type a program's "
    "name or number there, or a command.",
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
    "i2": "numbers",
    "i3": "numbers",
    "4i3": "numbers",
    "5i3": "numbers",
    "packed": "numbers",
    "terminate": "codes",
    "return": "keys",
    "default": "keys",
    "transcript": "transcripts",
    "recording": "transcripts",
    "quit": "logoff",
    "exit": "logoff",
    "?": "keys",
}
