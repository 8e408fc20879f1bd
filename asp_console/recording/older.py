"""The rules under which each earlier release ran, where today's rules give another result.

A recording is replayed under the rules of its release. Only a corrected result needs an entry here.
A new wording, column or key needs none. The readers and the model apply these rules, through
`ReadingPolicy` and `Conventions`.
"""

import re
from typing import NamedTuple

from ..common.conventions import Conventions
from ..common.matrix import Matrix
from ..common.parsing import policy
from ..version import __version__


class ReleaseRules(NamedTuple):
    """The rules under which a run's input is interpreted. The defaults are today's rules.

    Attributes:
        is_other_release: A check compares results instead of characters, and input that was
            refused is not run.
        reading: How flight lists are read.
        conventions: How schedules and their baselines are computed.
        allows_comments: A line that begins with # is a comment inside a program too.
        commands_take_suggestions: Commands use a question's suggested answer for data that the
            user has not given, whatever the matrix is.
        keeps_current_matrix: A flight list is read with READY's matrix even if it does not fit.
        answers_only: END and BACK are ordinary answers, and do not leave a question.
        numbers_orders: Tables write the order "4 B707, 1 B747" as "2x4 1".
        explains_one_runway: EXPLAIN takes only the first of READY's runways.
        lists_errata_in_one_table: VERIFY --errata keeps the report's order, whatever the cause.
        replaced_commands: A pattern for the commands whose old results can no longer be computed,
            and are therefore unverified.
    """

    is_other_release: bool = False
    reading: policy.ReadingPolicy = policy.TODAY
    conventions: Conventions = Conventions()
    allows_comments: bool = True
    commands_take_suggestions: bool = False
    keeps_current_matrix: bool = False
    answers_only: bool = False
    numbers_orders: bool = False
    explains_one_runway: bool = False
    lists_errata_in_one_table: bool = False
    replaced_commands: str | None = None

    def with_baseline_of(self, other: "ReleaseRules") -> "ReleaseRules":
        """Return these rules with the FCFS baseline and the costs of orders from `other`.

        No recorded claim depends on those two, so they can be computed under other rules.
        """
        conventions = self.conventions._replace(
            fcfs_in_turn=other.conventions.fcfs_in_turn,
            shows_cost_of_every_order=other.conventions.shows_cost_of_every_order,
        )
        return self._replace(conventions=conventions)

    def under_todays_rules(self) -> "ReleaseRules":
        """Return rules that read input as before, but compute its results as today."""
        # Today a list with an overdue flight is refused, which gives no figure.
        overdue = self.conventions.accepts_overdue
        return self._replace(conventions=Conventions(accepts_overdue=overdue))

    def is_replaced(self, command: str) -> bool:
        """Return whether the release computed another kind of result for this command."""
        pattern = self.replaced_commands
        words = " ".join(command.split())
        return bool(pattern and re.fullmatch(f"(asp )?({pattern})", words, re.IGNORECASE))


TODAY = ReleaseRules()
_OTHER_RELEASE = ReleaseRules(is_other_release=True)
_RELEASE_1_2 = _OTHER_RELEASE._replace(
    conventions=Conventions(
        lands_order_soonest=True,
        holds_times_to_queue_order=True,
        lists_every_pair=True,
        skips_blank_fields=True,
    ),
    explains_one_runway=True,
    lists_errata_in_one_table=True,
)
_RELEASE_1_1 = _RELEASE_1_2._replace(
    reading=policy.FORMAT_2,
    conventions=_RELEASE_1_2.conventions._replace(
        queue_by_row=True,
        rate_by_row=True,
        fcfs_in_turn=True,
        closures_from_zero=True,
        shows_cost_of_every_order=True,
    ),
    allows_comments=False,
    # VERIFY checked other figures, the bundled run of LIVE had other plans, and EXPLAIN --grouped
    # went aircraft by aircraft where it now goes group by group.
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


def release_rules_of(format_number: int | None, release: str | None) -> ReleaseRules:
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
