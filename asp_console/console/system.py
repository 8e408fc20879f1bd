"""Answers the questions whose answer is found in another way on Windows than on other systems."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import Any, TextIO

_IS_WINDOWS = sys.platform == "win32"
# Windows's right to wait for a process, and its answer when the process outlasts the wait.
_SYNCHRONIZE = 0x100000
_WAIT_TIMEOUT = 0x102


def is_terminal(stream: TextIO | None) -> bool:
    """Return whether a standard stream is connected to a terminal."""
    if stream is None or not stream.isatty():
        return False
    # On Windows the device NUL passes isatty(). Python opens it as a plain file, unlike a console.
    buffer = getattr(stream, "buffer", None)
    return not (_IS_WINDOWS and isinstance(getattr(buffer, "raw", buffer), io.FileIO))


def is_closed_pipe(error: OSError) -> bool:
    """Return whether output failed because its reader has gone, as `head` does."""
    # Windows reports a closed pipe as an invalid argument.
    return isinstance(error, BrokenPipeError) or (_IS_WINDOWS and error.errno == errno.EINVAL)


def is_running(process_id: int) -> bool:
    """Return whether the user has a running process with this id."""
    if _IS_WINDOWS:
        kernel = _windows_kernel()
        process = kernel.OpenProcess(_SYNCHRONIZE, False, process_id)
        if not process:
            return False
        has_outlasted_wait: bool = kernel.WaitForSingleObject(process, 0) == _WAIT_TIMEOUT
        kernel.CloseHandle(process)
        return has_outlasted_wait
    with suppress(OSError, OverflowError):
        # Signal 0 tests for the process without affecting it. On Windows it would be Ctrl-C.
        os.kill(process_id, 0)
        return True
    return False


def _windows_kernel() -> Any:
    """Return the library that has Windows's functions for processes."""
    import ctypes

    return vars(ctypes)["windll"].kernel32
