"""Extends the guard against overwriting inputs to the recording that a session is writing."""

from pathlib import Path

from ..common.files.guard import FileSet, OverwriteGuard, is_same_file
from .transcript import Recorder


class Ledger(OverwriteGuard):
    """The files that one session has read, has written and is recording to.

    Attributes:
        recorder: The recording that is being written, if there is one.
    """

    def __init__(self) -> None:
        super().__init__()
        self.recorder: Recorder | None = None

    def reason_not_to_overwrite(self, path: Path, own_inputs: FileSet) -> str | None:
        if self.recorder and is_same_file(path, self.recorder.path):
            return "it is the running recording"
        return super().reason_not_to_overwrite(path, own_inputs)
