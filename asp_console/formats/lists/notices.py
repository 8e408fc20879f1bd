"""Where the readers' notices go."""

from typing import NamedTuple

from ..text import Notify


class Notices(NamedTuple):
    """A format 1 recording has only the first release's notices, so `recent` ones stay out."""

    always: Notify
    as_released: bool

    def recent(self, text: str) -> None:
        if not self.as_released:
            self.always(text)
