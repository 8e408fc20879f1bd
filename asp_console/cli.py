"""`asp`: arguments in, exit status out."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from .commands.framework.result import ERROR
from .console.shell import run_words, say
from .formats.text import reason
from .model.errors import OUT_OF_MEMORY, InputError

# What shells report for a process that Ctrl-C, or a closed pipe, has ended.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(words: Sequence[str] | None = None) -> int:
    # Nothing here uses BLAS, whose threads cost start-up time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python's last search for garbage would take a sixth of a short run, and frees nothing useful.
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if sys.stdout is None:
            raise InputError("Standard output is closed. Send it to a terminal or a file.")
        status = run_words(list(sys.argv[1:] if words is None else words))
        sys.stdout.flush()
    except InputError as cause:
        say(str(cause))
    except MemoryError:
        say(OUT_OF_MEMORY)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes once more on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        say(f"Input or output failed: {reason(error)}. Check where they are redirected.")
    else:
        return status
    return ERROR
