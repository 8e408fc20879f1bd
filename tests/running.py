"""Ways to run the product: as a process, in this process, and as a list of typed lines."""

import contextlib
import io
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from asp_console.cli import main
from asp_console.console.ready import rerun
from asp_console.recording.transcript import Entry

ROOT = Path(__file__).parent.parent
TRANSCRIPTS = ROOT / "transcripts"
ASP = [sys.executable, "-m", "asp_console"]
MATRIX_B = [[96, 181, 228], [72, 80, 117], [72, 80, 90]]
QUEUE = "113223212133212"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def environment(**more):
    return {**os.environ, "PYTHONPATH": str(ROOT), **more}


def process(*words, text="", env=None, **options):
    data = text.encode() if isinstance(text, str) else text
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    done = subprocess.run(
        [*ASP, *map(str, words)], input=data, env=environment(**env or {}), timeout=120, **options
    )
    streams = done.stdout or b"", done.stderr
    return Outcome(done.returncode, *(each.decode().replace(os.linesep, "\n") for each in streams))


def asp(line):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main(shlex.split(line))
    return Outcome(status, out.getvalue(), err.getvalue())


def asp_json(line):
    status, out, err = asp(line + " --format json")
    assert status == 0, err
    return json.loads(out)


def refusal(line):
    """The message of a command that must refuse its input."""
    status, out, err = asp(line)
    assert (status, out, err.count("\n")) == (2, "", 1), (out, err)
    return err


def dialogue(*lines):
    return "\n".join(rerun(map(Entry, lines))) + "\n"
