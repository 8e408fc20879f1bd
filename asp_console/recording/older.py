"""What each older format of transcript assumed. Nothing else knows which format is which."""

from typing import NamedTuple

from ..formats import policy
from ..model import traffic


class Assumptions(NamedTuple):
    """The rules under which a run's input has its meaning. The defaults are today's."""

    reading: policy.ReadingPolicy = policy.TODAY
    conventions: traffic.Conventions = traffic.TODAY
    # SCHEDULE searched a second time, to tell what overtaking would gain.
    tries_overtaking: bool = True
    # Commands took the questions' suggestions for what was not yet answered, under any matrix.
    commands_take_suggestions: bool = False
    # A list was read under READY's matrix, whether it fitted or not.
    keeps_current_matrix: bool = False
    # END and BACK could only be answers.
    answers_only: bool = False
    # The notes on a file that was then refused were part of the output.
    keeps_notes_on_refused_files: bool = False


_BY_ROW_AND_IN_TURN = traffic.Conventions(
    queue_by_row=True, rate_by_row=True, first_come_in_turn=True
)

TODAY = Assumptions()
OLDER = {
    1: Assumptions(
        policy.FORMAT_1,
        _BY_ROW_AND_IN_TURN,
        tries_overtaking=False,
        commands_take_suggestions=True,
        keeps_current_matrix=True,
        answers_only=True,
        keeps_notes_on_refused_files=True,
    ),
    2: Assumptions(policy.FORMAT_2, _BY_ROW_AND_IN_TURN),
}
