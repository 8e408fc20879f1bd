"""Where the readers' notices go."""

from typing import NamedTuple

from ..policy import Edition
from ..text import Notify


class Notices(NamedTuple):
    """An older recording has only the notices of its own edition."""

    always: Notify
    edition: Edition

    def recent(self, text: str) -> None:
        if self.edition >= Edition.SECOND:
            self.always(text)
