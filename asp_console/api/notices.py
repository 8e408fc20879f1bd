"""What the commands print as notes reaches a Python caller as warnings."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from ..formats.text import Notify, printable

# Past this generator, contextlib and the public function, to the line that called it.
_CALLER = 4


class Notice(UserWarning):
    """How the input was understood, or what another option would gain."""


@contextmanager
def warned(calls_between: int = 0) -> Iterator[Notify]:
    """`calls_between` counts the private functions between the public one and this."""
    messages: list[str] = []
    yield messages.append
    for message in messages:
        warnings.warn(printable(message), Notice, stacklevel=_CALLER + calls_between)
