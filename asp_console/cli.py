"""The entry point of the `asp` command.

It tunes the process for a fast start before it imports anything else, gives the console the catalog
of commands, and runs the command that the arguments name.
"""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

# The exit status that shells report for a process ended by Ctrl-C.
_INTERRUPTED = 130
# This exceeds the number of objects that any command creates while its modules load.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main(words: Sequence[str] | None = None) -> int:
    """Run `asp` with these arguments (by default the process's), and return the exit status."""
    # Nothing here uses BLAS, whose threads cost start-up time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Garbage collection during imports and at exit would take a quarter of a short run, and would
    # free nothing useful.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        from .catalog import CATALOG
        from .console.registry import install
        from .console.shell import run

        install(CATALOG)
        return run(list(sys.argv[1:] if words is None else words))
    except KeyboardInterrupt:
        return _INTERRUPTED
