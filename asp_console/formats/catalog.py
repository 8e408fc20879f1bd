"""The transcripts and the flight list that come with the package."""

from pathlib import Path

REPORT_TABLES = ("E1", "E2", "E3", "E4")

_PACKAGE = Path(__file__).parent.parent
EXAMPLE_FLIGHTS, EXAMPLE_MATRIX = _PACKAGE / "example-flights.csv", "recat-eu"


def bundled_transcripts() -> dict[str, Path]:
    """By name in capitals, the report's tables first."""
    # A wheel carries the folder inside the package; a checkout has it alongside.
    folder = _PACKAGE / "transcripts"
    folder = folder if folder.is_dir() else _PACKAGE.parent / "transcripts"
    paths = {path.stem.upper(): path for path in sorted(folder.glob("*.txt"))}
    return dict(sorted(paths.items(), key=lambda item: item[0] not in REPORT_TABLES))
