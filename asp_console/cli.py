"""`asp`: arguments in, exit status out. It readies the process before anything else is loaded."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

# What shells report for a process that Ctrl-C has ended.
_INTERRUPTED = 130
# More than the objects that the modules of any command are made of.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main(words: Sequence[str] | None = None) -> int:
    # Nothing here uses BLAS, whose threads cost start-up time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python's searches for garbage, while modules load and on its way out, would take a quarter of
    # a short run and free nothing useful.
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
