"""How long a flight list takes to read: python -m tests.benchmarks.reading [INSTANCES]"""

import gzip
import os
import random
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl

from asp_console.common.files.contents import read_contents
from asp_console.flights.readers.flight_list import parse_flights
from asp_console.flights.readers.list_options import ListOptions
from tests.benchmarks.measure import Scoreboard, peak_megabytes

SMALL, LARGE, MONTH = 10_000, 100_000, 600_000
TYPES = ("A320", "B738", "B77W", "E190", "73H", "A388/J", "C172")


def moments(count):
    rng, start = random.Random(1), datetime(2024, 5, 1)
    for n in range(count):
        yield n, rng.choice(TYPES), start + timedelta(seconds=100 * n + rng.randrange(100))


def seconds(count):
    yield "flight", "category", "eta", "latest", "passengers"
    for n in range(count):
        yield f"F{n}", "HML"[n % 3], 100 * n, 100 * n + 1800, n % 300


def dated(count):
    yield "callsign", "typecode", "eta", "latest"
    for n, kind, eta in moments(count):
        yield f"F{n}", kind, eta, eta + timedelta(minutes=30)


def unix(count):
    yield "callsign", "typecode", "lastseen"
    for n, kind, eta in moments(count):
        yield f"F{n}", kind, int(eta.timestamp())


def on_time(count):
    yield "FL_DATE", "OP_CARRIER_FL_NUM", "CRS_DEP_TIME", "CRS_ARR_TIME", "CANCELLED", *"abcdefghij"
    for n, _, eta in moments(count):
        left = eta - timedelta(hours=2)
        yield f"{left:%m/%d/%Y}", n, f"{left:%H%M}", f"{eta:%H%M}", "0.00", *range(10)


def month(count):
    """On-time records of 34 columns, for 300 airports."""
    named = ["FL_DATE", "OP_CARRIER", "OP_CARRIER_FL_NUM", "ORIGIN", "DEST", "CRS_DEP_TIME"]
    named += ["CRS_ARR_TIME", "CANCELLED", "DIVERTED", "DEST_CITY_NAME"]
    yield *named, *(f"FIGURE_{n}" for n in range(34 - len(named)))
    rng = random.Random(1)
    for n in range(count):
        eta = datetime(2024, 5, 1, 8) + timedelta(days=n * 30 // count, minutes=rng.randrange(900))
        times = f"{eta - timedelta(hours=2):%H%M}", f"{eta:%H%M}"
        ends = f"Q{rng.randrange(300)}", "HUB" if n % 20 == 0 else f"Q{n % 299}"
        figures = (f"{(n * 37 + place) % 2000}.00" for place in range(34 - len(named)))
        flags = f"{n % 140 == 0:d}.00", "0.00"
        yield f"{eta:%Y-%m-%d}", "QA", n, *ends, *times, *flags, '"Town, ST"', *figures


def processor_time(work):
    """(seconds, result), with those of the processes that it starts."""
    before = sum(os.times()[:4])
    result = work()
    return sum(os.times()[:4]) - before, result


def cut_a_month(board, folder):
    path = folder / "month.csv.gz"
    with gzip.open(path, "wt", compresslevel=1) as file:
        file.writelines(",".join(map(str, row)) + "\n" for row in month(MONTH))
    flights = MONTH // 20 - len(range(0, MONTH, 140))
    read = f"asp_console.read_flights({str(path)!r}, where='DEST=HUB', unknown='M')"
    command = [
        sys.executable,
        "-Wignore",
        "-c",
        f"import asp_console; assert len({read}) == {flights}",
    ]
    taken, peak = processor_time(lambda: peak_megabytes(command))
    measured = f"{MONTH:,} rows to {flights:,} flights: {taken:.1f} s, {peak:.0f} MB"
    board.target(path.name, measured, "<= 40 s, 1000 MB", taken <= 40 and peak <= 1000)


def save(path, rows):
    if path.suffix == ".csv":
        path.write_text("\n".join(",".join(map(str, row)) for row in rows))
        return
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)


def reading_time(path, **options):
    def read():
        contents = read_contents(path, [].append)
        return len(parse_flights(contents, None, [].append, ListOptions(**options)).flights)

    return min(processor_time(read) for _ in range(3))


def main():
    board = Scoreboard()
    kinds = [(rows, "csv") for rows in (seconds, dated, unix, on_time)] + [(dated, "xlsx")]
    with tempfile.TemporaryDirectory() as folder:
        for rows, ending in kinds:
            path, times = Path(folder) / f"{rows.__name__}.{ending}", []
            for count in (SMALL, LARGE):
                save(path, rows(count))
                taken, flights = reading_time(path, unknown="M")
                board.agree(path.name, flights, count)
                times.append(taken)
            small, large = times
            measured = f"{SMALL:,} rows {small:.2f} s, {LARGE:,} rows {large:.2f} s"
            is_met = small <= 0.3 and large <= 15 * small
            board.target(path.name, measured, "<= 0.3 s, then <= 15x", is_met)
        cut_a_month(board, Path(folder))
    for folder in sys.argv[1:]:
        taken, _ = reading_time(Path(folder) / "airland13.txt")
        board.target("airland13.txt", f"{taken:.2f} s", "<= 0.3 s", taken <= 0.3)
    return bool(board.failures)


if __name__ == "__main__":
    sys.exit(main())
