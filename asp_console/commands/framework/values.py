from ...api import sources
from ...api.arguments import mps_of, seconds_of
from ...formats.text import Notify
from ...model.matrix import Matrix
from ...recording.journal import Journal

parse_seconds, parse_mps = seconds_of, mps_of


def load_matrix(
    text: str,
    journal: Journal,
    notify: Notify,
    sheet: str | None = None,
    *,
    packing_notice: bool = True,
) -> Matrix:
    caller = journal.caller(notify)
    return sources.load_matrix(text, caller, sheet, packing_notice=packing_notice)
