"""Plays a transcript inside this run."""

from ...commands.framework.declaration import Command, Option, Purpose
from ...commands.framework.request import Request
from ...commands.framework.result import Result
from ...formats.catalog import bundled_transcripts
from ...formats.text import user_path
from ...model.errors import InputError
from ...recording.journal import Journal, Playback
from ...recording.transcript import Entry, Transcript
from ...views.blocks import Text
from ..ready import READY
from ..session import session_of
from ..transcripts.playing import exchanges_of, narrated


def run(request: Request) -> Result:
    session, journal = session_of(request), request.journal
    transcript, playback = _open(request, session.device.playback)
    with session.working():
        exchanges = exchanges_of(_entries(transcript, journal), playback, session.device.warn)
    # What the transcript took from outside, and does not hold itself, belongs in this recording.
    for step, (entry, exchange) in enumerate(zip(transcript.entries, exchanges[1:], strict=False)):
        if exchange.facts and exchange.facts != entry.facts:
            journal.facts.append({"step": step, "facts": exchange.facts})
    pairs = zip(exchanges, transcript.comments, strict=False)
    blocks = [block for each, comments in pairs for block in narrated(each, ">>", comments)]
    # The prompts at its two ends would double this run's own.
    prompts = [place for place, block in enumerate(blocks) if block == Text(READY.prompt, "bold")]
    ends_at_ready = exchanges[-1].blocks[-1:] == [Text(READY.prompt, "bold")]
    doubled = {prompts[0], prompts[-1]} if ends_at_ready else {prompts[0]}
    session.page_output()
    return Result([block for place, block in enumerate(blocks) if place not in doubled])


def _open(request: Request, outer: Playback | None) -> tuple[Transcript, Playback]:
    name, around = request.operand, outer or Playback()
    folder = around.folder
    if path := bundled_transcripts().get(name.upper()):
        transcript = Transcript.read(path)
    elif not name:
        raise InputError("EXEC needs a transcript. Give a name from LISTCAT, or a file.")
    elif around.depth:
        # The bundled transcripts play no others, so nothing can recurse.
        raise InputError("A transcript under EXEC can play only bundled ones. Play it by itself.")
    else:
        transcript = request.journal.load_text(
            name, lambda text: Transcript.parse(text, name), request.notify
        )
        # A recorded copy may bear any name, which must not open that name's folder to it.
        own = folder / user_path(name).parent
        if outer is None or outer.may_read(own):
            folder = own
    assumed = transcript.assumed if transcript.format == 1 else around.assumed
    return transcript, Playback(folder, assumed, around.depth + 1)


def _entries(transcript: Transcript, journal: Journal) -> list[Entry]:
    """With the facts that an earlier run of this EXEC recorded for them."""
    entries = transcript.entries
    for fact in journal.recorded("step"):
        step, facts = fact["step"], fact.get("facts")
        if isinstance(step, int) and 0 <= step < len(entries) and isinstance(facts, list):
            valid = [each for each in facts if isinstance(each, dict)]
            entries[step] = entries[step]._replace(facts=valid)
    return entries


COMMAND = Command(
    "exec",
    run,
    "play a transcript",
    "The transcript runs on data of its own, so yours stay as they are. Its input is shown "
    "after '>> '. A terminal pauses at each screenful.",
    operand=Option("transcript", "NAME|FILE", "a name from LISTCAT, or a file", files=True),
    example="E1",
    in_shell=False,
    purpose=Purpose.TRANSCRIPTS,
)
