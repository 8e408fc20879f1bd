"""Damaged input gets an answer or one message. FUZZ_ROUNDS sets the length of a run."""

import os
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from asp_console import InputError
from asp_console.common.files.contents import read_contents
from asp_console.console.registry import all_commands
from asp_console.flights.api.loading import EXAMPLE_FLIGHTS
from asp_console.flights.readers.list_options import TIME_KINDS
from tests.flights.readers.reading import CASES, read, save_book
from tests.running import TRANSCRIPTS, asp, dialogue

pytestmark = pytest.mark.slow

COMMANDS = all_commands()
SEEDS = range(int(os.environ.get("FUZZ_ROUNDS", "120")))
SCRAPS = [
    *"0179,;:.-+ \t\n\"'#>[]|/\\=eTZ\0\x1b\u00b2\u0663\u00e9\ufeff\u2028",
    *("-1", "1e9", "nan", "0000", "9999", "9" * 30, "9" * 5000, "24:", "#@ ", "^C", " [^C]", "--"),
    *("May ", "Mon ", " EDT", "NA", "%", "(", "0.00001", "+1", "31", "Total", "  "),
]
MATRICES = [
    ",H,M,L\nH,96,181,228\nM,72,80,117\nL,72,80,90\n",
    "[[96. 181.5]\n [72 80]]",
    "96181228\n 72 80117\n 72 80 90",
]
LISTS = [
    "\n".join(EXAMPLE_FLIGHTS.read_text().splitlines()[:6]),
    "flight;wake;eta;latest;pax\nA;1;0;500;10\nB;2;1,5;;20\n",
    "id,cat,eta,latest\nA,1,0001-01-01T00:00+01:00,\nB,2,0001-01-01T00:01Z,9999-12-31T23:59Z\n",
    "date,id,cat,eta,latest\n1.3.26,A,1,23:59,0:30\n2.3.26,B,1,0:01,\n",
    "id,cat,eta\nA,1,12/31/9999 11:59 PM\nB,1,12/31/9999 11:58 PM\n",
]


BOARDS = [
    *(path.read_text() for path in sorted(CASES.glob("*.?sv"))),
    "year,month,day,sched_dep_time,sched_arr_time,carrier,flight\n"
    "2013,1,1,2200,105,B6,1\n2013,1,2,600,855,UA,1\n",
    'callsign,typecode,lastseen,status\nA,"B738",1714557600,ok\nB,NA,1714557660,cancelled\n',
    "flight;type;eta\nA;Heavy;45413,416667\nB;73H;45413,417361\nTotal;;\n",
    "TIME\tFLIGHT\tTYPE\n23:50\tA\t320\nTuesday, Dec 31\n23:55\tB\t359\nWed 1 Jan\n0:10\tC\tE90\n",
    "id,cat,earliest,target,early cost,op\nA,M,6 May 24 9:58,6 May 24 10:00,1.5,dep\n",
    (CASES / "or-library.txt").read_text(),
]


def damage(text, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(text) + 1)
        scrap = rng.choice([*SCRAPS, *[""] * 10, text[rng.randrange(at + 1) : at][:40]])
        text = text[:at] + scrap + text[at + rng.choice([0, 0, 1, 1, 6]) :]
    return text


@pytest.mark.parametrize(
    ("samples", "command"),
    [
        (MATRICES, "analyze --matrix file.txt"),
        (LISTS, "schedule file.txt --matrix recat-eu --time-limit 1"),
        (
            [(TRANSCRIPTS / f"e{n}.txt").read_text() for n in (1, 2, 3, 4)],
            "replay --check file.txt",
        ),
    ],
)
def test_damaged_files(samples, command):
    statuses = set()
    for seed in SEEDS:
        rng = random.Random(seed)
        text = damage(rng.choice(samples), rng)
        Path("file.txt").write_bytes(text.encode(rng.choice(["utf-8", "utf-16"])))
        status, out, err = asp(command)
        errors = [line for line in err.splitlines() if not line.startswith("asp: note:")]
        assert len(errors) == (status == 2), seed
        assert "\x1b" not in out + err, seed
        statuses.add(status)
    assert len(statuses) > 1


def test_damaged_lists_under_any_options():
    outcomes = set()
    for seed in range(10 * len(SEEDS)):
        rng = random.Random(seed)
        text = damage(rng.choice(BOARDS + LISTS), rng)
        options = {
            "times": rng.choice([None] * 8 + list(TIME_KINDS)),
            "unknown": rng.choice([None, "M"]),
            "where": rng.choice([()] * 5 + ["flight!=A"]),
            "columns": rng.choice([None] * 8 + ["flight,type,eta", "eta=3"]),
        }
        try:
            found = read(text, matrix=rng.choice([None, "icao"]), **options)
        except InputError as error:
            outcomes.add(type(error))
            continue
        outcomes.add(len(found.flights))
        assert len(found.cells) == len(found.flights), seed
        assert all((flight.eta or 0) >= 0 for flight in found.flights), seed
        with suppress(InputError):
            found.read_time(damage(found.label(90) if found.label else "90", rng))
    assert {InputError, 1, 2, 3} <= outcomes


@pytest.mark.parametrize("name", ["book.xlsx", "book.ods"])
def test_damaged_workbooks(name):
    save_book(name, {"Flights": [["flight", "category", "eta"], ["A", "M", 5], ["B", "H", 7.5]]})
    with zipfile.ZipFile(name) as book:
        parts = {part: book.read(part).decode() for part in book.namelist()}
    outcomes = set()
    for seed in SEEDS:
        rng = random.Random(seed)
        victim = rng.choice([part for part in parts if "sheet1" in part or part == "content.xml"])
        with zipfile.ZipFile(name, "w") as book:
            for part, text in parts.items():
                book.writestr(part, damage(text, rng) if part == victim else text)
        if rng.random() < 0.2:
            Path(name).write_bytes(Path(name).read_bytes()[: rng.randrange(4, 3000)])
        try:
            outcomes.add(len(read(read_contents(Path(name), print)).flights))
        except InputError:
            outcomes.add("refused")
    assert {2, "refused"} <= outcomes


def test_damaged_typing():
    runs = [
        [line[2:] for line in path.read_text().splitlines() if line.startswith("> ")]
        for path in TRANSCRIPTS.glob("e?.txt")
    ] + [[f"{name} {command.example}"] for name, command in COMMANDS.items() if command.example]
    for seed in SEEDS:
        rng = random.Random(seed)
        lines = damage("\n".join(rng.choice(sorted(runs))), rng).split("\n")
        out = dialogue(*lines, "^C", "HELP TPD")
        assert out.isascii(), seed
        assert "TPD: the total passenger delay" in out or "logoff" in out.lower(), seed
