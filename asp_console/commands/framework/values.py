from ...api import sources
from ...api.arguments import mps_of, seconds_of
from ...formats.policy import FORMAT_1, TODAY
from ...formats.text import Notify
from ...model.matrix import Matrix
from .journal import Journal

parse_seconds, parse_mps = seconds_of, mps_of


def load_matrix(
    text: str,
    journal: Journal,
    notify: Notify,
    sheet: str | None = None,
    *,
    packing_notice: bool = True,
) -> Matrix:
    caller = sources.Caller(notify, journal, FORMAT_1 if journal.as_released else TODAY)
    return sources.load_matrix(text, caller, sheet, packing_notice=packing_notice)
