"""Plays a transcript inside this run."""

from pathlib import Path

from ...commands.framework.declaration import Command, Option, Purpose
from ...commands.framework.request import Request, Result
from ...formats.catalog import bundled_transcripts
from ...formats.transcript import Transcript
from ...model.errors import InputError
from ...views.blocks import Block, Text
from ..devices.device import Exchange
from ..devices.script import Script
from ..ready import READY, converse
from ..session import Session, session_of


def run(request: Request) -> Result:
    session = session_of(request)
    name, bundled = request.operand, bundled_transcripts()
    folder = None
    if path := bundled.get(name.upper()):
        transcript = Transcript.read(path)
    elif not name:
        raise InputError("EXEC needs a transcript. Give a name from LISTCAT, or a file.")
    elif session.device.depth:
        # The bundled transcripts play no others, so nothing can recurse.
        raise InputError("A transcript under EXEC can play only bundled ones. Play it by itself.")
    else:
        transcript = session.journal.load(
            name, lambda text: Transcript.parse(text, name), session.notify
        )
        folder = (session.device.folder or Path()) / Path(name).parent

    def show(exchange: Exchange) -> None:
        if exchange.text is not None:
            blocks.append(Text(f">> {exchange.text}", "green"))
        blocks.extend(exchange.blocks)

    blocks: list[Block] = []
    with session.working():
        converse(Session(Script(transcript.entries, show, folder, session.device.depth + 1)))
    # The prompts at its two ends would double this run's own.
    prompt = Text(READY.prompt, "bold")
    return Result(blocks[1 : -1 if blocks[-1] == prompt else None])


COMMAND = Command(
    "exec",
    run,
    "play a transcript",
    "The transcript runs on data of its own, so yours stay as they are. Its input is shown "
    "after '>> '.",
    operand=Option("transcript", "NAME|FILE", "a name from LISTCAT, or a file", files=True),
    example="E1",
    in_shell=False,
    purpose=Purpose.TRANSCRIPTS,
)
