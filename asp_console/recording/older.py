"""What each older format of transcript assumed. Nothing else knows which format is which."""

from typing import NamedTuple


class Assumptions(NamedTuple):
    """The rules under which a run's input has its meaning. The defaults are today's."""

    # Commands took the questions' suggestions for what was not yet answered, under any matrix.
    commands_take_suggestions: bool = False
    # A list was read under READY's matrix, whether it fitted or not.
    keeps_current_matrix: bool = False
    # END and BACK could only be answers.
    answers_only: bool = False
    # The notes on a file that was then refused were part of the output.
    keeps_notes_on_refused_files: bool = False


TODAY = Assumptions()
OLDER = {
    1: Assumptions(
        commands_take_suggestions=True,
        keeps_current_matrix=True,
        answers_only=True,
        keeps_notes_on_refused_files=True,
    ),
    2: Assumptions(),
}
