"""What each older format of transcript assumed. Nothing else knows which format is which."""

from typing import NamedTuple

from ..formats import policy
from ..model.conventions import Conventions
from ..model.errors import quote


class Wording(NamedTuple):
    """A line as it is `now` and as it was `then`, as patterns; None where there is no such line.

    `then` may refer to the groups of `now`, so the figures in both must agree. If it `is_partial`,
    the older line has a figure that today's lacks, and that is the recording's word.
    """

    now: str | None
    then: str | None
    is_partial: bool = False


class Rewrite(NamedTuple):
    """Input whose output is wholly new, so that the recorded one is the recording's word.

    It must still agree with today's in all that the patterns of `results` find. Output that
    never varied must be what the release printed, and so have one of the `digests`.
    """

    input: str
    results: tuple[str, ...] = ()
    digests: tuple[str, ...] = ()


class Assumptions(NamedTuple):
    """The rules under which a run's input has its meaning. The defaults are today's."""

    reading: policy.ReadingPolicy = policy.TODAY
    conventions: Conventions = Conventions()
    # SCHEDULE searches a second time, to tell what overtaking would gain.
    tries_overtaking: bool = True
    # A comment, or a command of READY, is known as one inside a program.
    knows_ready_lines: bool = True
    # Commands took the questions' suggestions for what was not yet answered, under any matrix.
    commands_take_suggestions: bool = False
    # A list was read under READY's matrix, whether it fitted or not.
    keeps_current_matrix: bool = False
    # END and BACK could only be answers.
    answers_only: bool = False
    # The notes on a file that was then refused were part of the output.
    keeps_notes_on_refused_files: bool = False
    # So was the note on a file's encoding.
    shows_note_on_encoding: bool = False
    # Doubts about the recording went to standard error, not into the output.
    warns_aside: bool = False

    # How the output differed. Keys of JSON and columns of CSV count only where a recording
    # lacks them.
    wordings: tuple[Wording, ...] = ()
    later_keys: frozenset[str] = frozenset()
    rewritten: tuple[Rewrite, ...] = ()
    # A table gave the order "4 B707, 1 B747" as "2x4 1".
    numbers_orders: bool = False
    # Errors about input that is accepted now. A replay refuses it again, to keep the run's course.
    refusals: tuple[str, ...] = ()

    def with_yardstick_of(self, other: "Assumptions") -> "Assumptions":
        """Gains and costs are no part of a recorded claim, so they can be corrected."""
        conventions = self.conventions._replace(
            first_come_in_turn=other.conventions.first_come_in_turn,
            prices_every_order=other.conventions.prices_every_order,
        )
        return self._replace(conventions=conventions)

    def under_todays_rules(self) -> "Assumptions":
        # Today a list with an overdue flight is refused, which gives no figure.
        overdue = self.conventions.accepts_overdue
        return self._replace(conventions=Conventions(accepts_overdue=overdue))


_GAIN = r"(Gain over first come, first served: [^.]*\.)"
_SQUARE = r"Give one per category, as the matrix is square\."
_ROWS_DISAGREE = r"ERROR: The rows disagree: row 1 has (\d+) numbers, and row \d+ has (\d+)\. .*"
_SINCE_FORMAT_2 = (
    Wording(rf"{_GAIN} That order would (miss \S+ deadlines?)\W.*", r"\1 That order would \2\."),
    Wording(rf"{_GAIN} (That order would (move|land)|The search stopped) .*", r"\1"),
    Wording(r"First come, first served is not bound by deadlines or MPS\. .*", None),
    Wording(r"NOTE: --rate counts landings, so it does nothing .*", None),
    # It now gives way to an error in another option.
    Wording(
        None,
        r"NOTE: --stagger parts different runways, so it does nothing on one\. Add --runways\.",
    ),
    Wording(r"(.* must hold until a runway opens), so the cost .*", r"\1\."),
    Wording(r"That leaves out \S+ flights? that had no landing\.", None),
    Wording(
        None, r"NOTE: An update is limited by work, not by time, so --time-limit does nothing\."
    ),
    Wording(_ROWS_DISAGREE, rf"ERROR: Expected \1 numbers but found \2\. {_SQUARE}"),
    Wording(
        _ROWS_DISAGREE,
        rf"ERROR: Expected \1 numbers but found \d+ \(\2 if packed in threes\)\. {_SQUARE}",
        is_partial=True,
    ),
    Wording(
        r"ERROR: This question wants one answer: .*",
        r"ERROR: (Expected 1 number but found \d+\. Give the zeroth category\."
        r"|The matrix has no category '[^']*'\. Use .*, or 0 for no aircraft before\.)",
        is_partial=True,
    ),
    Wording(
        r"ERROR: (?:There is no command )?('\S+')(?: is a transcript)?\. .*",
        r"ERROR: There is no command \1\.( Did you mean \w+\?)? HELP lists the commands\.",
    ),
    Wording(
        r"(ERROR: \w+ has no option '\S+'\.) .*",
        r"\1 (Its options:( --[\w-]+)+\.|Did you mean --[\w-]+\?)",
    ),
    Wording(
        r"(ERROR: .* does not say what to write\.) .*", r"\1 End the name with \.csv or \.json.*"
    ),
    Wording(r"(ERROR: .* is not a closure\. .*) One of the two may be left out\.", r"\1"),
    Wording(r"(ERROR: .*)The closure \S+( must end after it begins\..*)", r"\1A closure\2"),
    Wording(r"(ERROR: .*Write ADD .*) \[VIA ROUTE\]\.", r"\1\."),
    Wording(
        r"(ERROR: There is no run to resume\.) .*", r"\1 Name a flight list, example or none\."
    ),
)
_REWRITTEN_SINCE_FORMAT_2 = (
    Rewrite(r"(HELP|\?)( .*)?|.* --help.*|\S+ \?"),
    # As a table, as JSON and as CSV.
    Rewrite("VERIFY.*", digests=("d4945305d15e5271", "e1649d44f417d988", "210a1cf34fbd0f83")),
    Rewrite("EXEC LIVE", digests=("7f44d164712e7f0a",)),
    # It went aircraft by aircraft, and now goes group by group to the same optimum.
    Rewrite(
        r"EXPLAIN.* --grouped.*",
        results=(
            r"\. The (?:delay is|last lands) .*",
            # The order, in which each run of a category counts once.
            r"[:,] ([^,\n]+?)(?:, \1)*(?=(?:,.*)?\. The (?:delay is|last lands))",
            r'"value": .*\n *"sequence": .*',
            # In CSV, the total of the first winner.
            r"(?s)\A.*?(\d+),True",
        ),
    ),
)
_LIST_OPTIONS = "closed|columns|max-delay|overtake|rate|sheet|stagger|times|unknown|where"
_REFUSED_BY_FORMAT_2 = (
    r"\w+ has no option '--(neighbours|route-spacing|departure-rate|same|values|operation|vary)'.*",
    rf"(sweep|evaluate) has no option '--({_LIST_OPTIONS}|mps|objective|runways|time-limit)'.*",
    r"verify has no option '--errata'.*",
    r"There is no (command '(?i:CLASSIC)'|order '(?i:DEBRIEF)')\..*",
    r"asp replay runs in the shell\..*",
    r"'(\S*\.\.|(\S*=)?\.\.\S*)' is not a closure\..*",
    r"(--output: t|T)he ending of '.*\.(xlsx|txt)' does not say what to write\..*",
    r"Cannot read '(?i:RESUME) .*",
    r"A (schedule|plan) failed its check and is not shown: .*",
    r"--sequence: The matrix has no category '\S+\.[a-z]+'\..*",
)
_REFUSED_BY_FORMAT_1 = (
    rf"\w+ has no option '--({_LIST_OPTIONS}|output|plot|departures)'.*",
    r"There is no (command|program) '(?i:TOUR|SIMULATE|GENERATE|EXPLAIN|LIVE)'\..*",
    r"--matrix: ('faa-cwt' is not a number, |Row 1 of the matrix: '\.\w+' is not a number\.).*",
)
_SINCE_FORMAT_1 = (
    Wording(r"LIVE +LIVE: .*", None),
    Wording(r"(ERROR: .* Use SINGLE, CPS, DUAL, GROUP), LIVE\.", r"\1\."),
    Wording(r"(ERROR: .* icao, recat-eu), faa-cwt\.", r"\1\."),
    Wording(
        r"ERROR: The matrix has no category ('[^']*')\. .*",
        r"ERROR: \1 is not a number\. Type digits, with a point for decimals\.",
    ),
    # COMPARE, SWEEP and PARETO.
    Wording(r"(.* LLT +TPD(?: +GAP)?|LLT +TPD)  LANDING ORDER", r"\1  SEQUENCE"),
    Wording(r"LLT is the last landing time in seconds; .*|Several orders can tie .*", None),
    Wording(r"The best orders at each MPS, with their (gain .*)", r"Each measure, and its \1"),
    Wording(r"(.*BEST LLT) +ITS TPD( +BEST TPD) +ITS LLT", r"\1 +WITH TPD\2 +WITH LLT"),
    Wording(
        r"(The [a-z ]+) is at its best \w+ (MPS \d+); .*", r"\1 gains nothing more from \2 on\."
    ),
    Wording(
        r"The best trades between last landing and delay(.*)",
        r"\d+ sequences? that none\1 beats in both measures",
        is_partial=True,
    ),
    Wording(r"The first order finishes soonest\. .*|There is nothing to trade: .*", None),
    Wording(r"Mean delay -?[\d.]+ s[ .].*", None),
    Wording(
        r"((?:NOTE: )?No schedule exists.*), given the separations[^.]*\. Try [^.]*\.(.*)",
        r"\1\. Try later deadlines(, a larger --mps)? or more --runways\.\2",
    ),
    Wording(
        r"(NOTE: |)The search ended before it found a schedule that keeps every deadline\. .*",
        r"\1The search stopped before it found a schedule, or proved that there is none\. "
        r"Give a longer --time-limit, or later deadlines\.",
    ),
)

TODAY = Assumptions()
_FORMAT_2 = Assumptions(
    policy.FORMAT_2,
    Conventions(
        queue_by_row=True,
        rate_by_row=True,
        first_come_in_turn=True,
        closures_from_zero=True,
        prices_every_order=True,
    ),
    knows_ready_lines=False,
    wordings=_SINCE_FORMAT_2,
    later_keys=frozenset({"hours", "rows", "unsolved", "llt_gain_unrounded", "tpd_gain_unrounded"}),
    rewritten=_REWRITTEN_SINCE_FORMAT_2,
    refusals=_REFUSED_BY_FORMAT_2,
)
_FORMAT_1 = _FORMAT_2._replace(
    reading=policy.FORMAT_1,
    conventions=_FORMAT_2.conventions._replace(accepts_overdue=True),
    tries_overtaking=False,
    commands_take_suggestions=True,
    keeps_current_matrix=True,
    answers_only=True,
    keeps_notes_on_refused_files=True,
    shows_note_on_encoding=True,
    warns_aside=True,
    wordings=_SINCE_FORMAT_2 + _SINCE_FORMAT_1,
    numbers_orders=True,
    refusals=_REFUSED_BY_FORMAT_2 + _REFUSED_BY_FORMAT_1,
    later_keys=_FORMAT_2.later_keys
    | {"obstacles", "mean_delay", "longest_delay", "runway_name", "operation"},
)
OLDER = {2: _FORMAT_2, 1: _FORMAT_1}


def is_first_release_note(note: object, file: str) -> bool:
    """Whether it is the one note that format 1 could hold on a file."""
    words = "is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8."
    names = file, file.rpartition("/")[2], file.rpartition("\\")[2]
    return note in [f"{quote(name)} {words}" for name in names]
