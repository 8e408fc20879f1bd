"""Reading a flight list in one call, and making workbooks."""

from asp_console.common.separation import PRESETS
from asp_console.flights.readers.flight_list import parse_flights
from asp_console.flights.readers.list_options import ListOptions
from tests.running import ROOT

CASES = ROOT / "tests" / "flights" / "cases"


def read(contents, notes=None, matrix="icao", **options):
    matrix = PRESETS[matrix].matrix if isinstance(matrix, str) else matrix
    notify = ([] if notes is None else notes).append
    return parse_flights(contents, matrix, notify, ListOptions(**options))


def notes(contents, **options):
    notes = []
    read(contents, notes, **options)
    return "\n".join(notes)


def names(found):
    return [flight.name for flight in found.flights]


def etas(found):
    return [flight.eta for flight in found.flights]


def summary(found):
    """Each flight's name, category and eta, as a schedule would show them."""
    write = found.label or int
    return [(f.name, found.matrix.name(f.category), write(f.eta)) for f in found.flights]


def save_book(name, sheets):
    """`sheets` has rows of Python's values under each title."""
    import pandas as pd

    with pd.ExcelWriter(name) as book:
        for title, rows in sheets.items():
            frame = pd.DataFrame(rows, dtype=object)
            frame.to_excel(book, sheet_name=title, header=False, index=False)
