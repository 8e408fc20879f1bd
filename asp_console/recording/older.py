"""The rules under which each earlier release ran, where today's rules give another result.

A recording is replayed under the rules of its day. Only a corrected result needs an entry here.
A new wording, column or key needs none. The readers and the model apply these rules, through
`ReadingPolicy` and `Conventions`.
"""

import re
from typing import NamedTuple

from ..common.conventions import Conventions
from ..common.matrix import Matrix
from ..common.parsing import policy
from ..version import __version__


class Assumptions(NamedTuple):
    """The rules under which a run's input has its meaning. The defaults are today's."""

    # Results are compared in place of characters, and input that was refused is not run.
    is_other_release: bool = False
    reading: policy.ReadingPolicy = policy.TODAY
    conventions: Conventions = Conventions()
    # A line that begins with # is a comment inside a program too.
    allows_comments: bool = True
    # Commands took the questions' suggestions for what was not yet answered, under any matrix.
    commands_take_suggestions: bool = False
    # A list was read under READY's matrix, whether it fitted or not.
    keeps_current_matrix: bool = False
    # END and BACK could only be answers.
    answers_only: bool = False
    # A table gave the order "4 B707, 1 B747" as "2x4 1".
    numbers_orders: bool = False
    # A pattern for the commands whose old result can be computed no more, and so is unverified.
    replaced_commands: str | None = None

    def with_baseline_of(self, other: "Assumptions") -> "Assumptions":
        """Take the other's baseline and costs of orders, which no recorded claim depends on."""
        conventions = self.conventions._replace(
            fcfs_in_turn=other.conventions.fcfs_in_turn,
            prices_every_order=other.conventions.prices_every_order,
        )
        return self._replace(conventions=conventions)

    def under_todays_rules(self) -> "Assumptions":
        """Keep how the input was read, but compute its results as today."""
        # Today a list with an overdue flight is refused, which gives no figure.
        overdue = self.conventions.accepts_overdue
        return self._replace(conventions=Conventions(accepts_overdue=overdue))

    def is_replaced(self, command: str) -> bool:
        """Whether the release computed another kind of result for this command."""
        pattern = self.replaced_commands
        words = " ".join(command.split())
        return bool(pattern and re.fullmatch(f"(asp )?({pattern})", words, re.IGNORECASE))


TODAY = Assumptions()
_OTHER_RELEASE = Assumptions(is_other_release=True)
_RELEASE_1_2 = _OTHER_RELEASE
_RELEASE_1_1 = _RELEASE_1_2._replace(
    reading=policy.FORMAT_2,
    conventions=_RELEASE_1_2.conventions._replace(
        queue_by_row=True,
        rate_by_row=True,
        fcfs_in_turn=True,
        closures_from_zero=True,
        prices_every_order=True,
    ),
    allows_comments=False,
    # VERIFY had other figures, the bundled run of LIVE other plans, and EXPLAIN went aircraft by
    # aircraft where it now goes group by group.
    replaced_commands="VERIFY.*|EXEC LIVE|EXPLAIN.* --grouped.*",
)
_RELEASE_1_0 = _RELEASE_1_1._replace(
    reading=policy.FORMAT_1,
    conventions=_RELEASE_1_1.conventions._replace(accepts_overdue=True),
    commands_take_suggestions=True,
    keeps_current_matrix=True,
    answers_only=True,
    numbers_orders=True,
)
# These releases did not name themselves in a recording, but each had a format of its own.
RELEASES_BY_FORMAT = {3: _RELEASE_1_2, 2: _RELEASE_1_1, 1: _RELEASE_1_0}


def assumptions_of(format_number: int | None, release: str | None) -> Assumptions:
    """Return the rules for a transcript with this header. One without a header plays as today."""
    if format_number is None or release == __version__:
        return TODAY
    if release is None or release.startswith(("1.0.", "1.1.", "1.2.")):
        return RELEASES_BY_FORMAT.get(format_number, _OTHER_RELEASE)
    return _OTHER_RELEASE


def with_named_order(row: str, matrix: Matrix) -> str:
    """Rewrite an order such as "2x4 1" in a row's last cell as counts and names of categories."""
    cells, _, order = row.rpartition("  ")
    if not (cells and re.fullmatch(r"\d{1,3}(x\d+)?( \d{1,3}(x\d+)?)*", order)):
        return row
    runs = [run.partition("x") for run in order.split()]
    if not all(int(category) in matrix.categories for category, _, _ in runs):
        return row
    named = (f"{count or 1} {matrix.name(int(category))}" for category, _, count in runs)
    return f"{cells}  {', '.join(named)}"
