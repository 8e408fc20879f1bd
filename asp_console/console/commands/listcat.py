"""The catalogue of bundled transcripts."""

from ...commands.framework.declaration import Command, Purpose
from ...commands.framework.request import Request
from ...commands.framework.result import Result
from ...formats.catalog import bundled_transcripts
from ...recording.transcript import Transcript
from ...views.blocks import Text, grid


def run(request: Request) -> Result:
    rows = [(name, Transcript.read(path).title) for name, path in bundled_transcripts().items()]
    return Result([grid([], rows, "lw"), Text("EXEC plays one, as in EXEC E1.")])


COMMAND = Command(
    "listcat",
    run,
    "list the bundled transcripts",
    in_shell=False,
    purpose=Purpose.TRANSCRIPTS,
)
