"""Today's output, put into the words of an older recording. Only what older.py lists is changed."""

import json
import re
from collections import deque
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from ..formats.text import ascii_only
from ..model.errors import quote
from ..model.matrix import Matrix
from ..views.export import json_lines
from ..views.words import category_name
from .older import Assumptions
from .transcript import digest

# Of a long change, a check shows the lines at its start, and those that sum up a schedule.
_FIRST_SHOWN, _LAST_SHOWN = 2, 5


def abridged(label: str, lines: Sequence[str]) -> list[str]:
    if len(lines) > _FIRST_SHOWN + _LAST_SHOWN + 1:
        lines = [*lines[:_FIRST_SHOWN], "...", *lines[-_LAST_SHOWN:]]
    return [f"{label}: {line.strip()}" for line in lines]


def both_forms(then: Sequence[str], now: Sequence[str], how: str) -> list[str]:
    if then and now:
        return abridged("as recorded", then) + abridged(f"as {how} since", now)
    return abridged("dropped since", then) + abridged("added since", now)


class Translation:
    """`lines` are the output `now` of the input `text`, and equal that `then` if all is explained.

    `remarks` give each later wording, and `doubts` each result that is the recording's word.
    `matrix` names the categories that the output may mention.
    """

    def __init__(
        self,
        text: str,
        then: Sequence[str],
        now: Sequence[str],
        assumed: Assumptions,
        matrix: Matrix | None,
    ) -> None:
        self.lines: list[str] = []
        self.remarks: list[str] = []
        self.doubts: list[str] = []
        self._assumed, self._then, self._now = assumed, deque(then), deque(now)
        self._numbers = (
            {ascii_only(category_name(matrix, x)): x for x in matrix.categories} if matrix else {}
        )
        self._new_keys: dict[str, None] = {}
        self._pass_over_if_rewritten(text, then, now)
        while self._now:
            self._step()
        if self._new_keys:
            self.remarks.append(f"keys added since: {', '.join(self._new_keys)}")

    def _step(self) -> None:
        then, now = self._then[0] if self._then else None, self._now[0]
        if then == now == "{":
            self._translate_json()
        elif then == now:
            self._take(1, 1)
            if now.startswith(">> "):
                self._pass_over_if_rewritten(now[3:], *map(_until_input, (self._then, self._now)))
        elif then and self._assumed.numbers_orders and then == self._with_numbers(now):
            self.remarks += both_forms([then], [now], "reworded")
            self._take(1, 1)
        elif not (self._reword(then, now) or (then and self._drop_columns(then, now))):
            self._replace([now], int(then is not None), 1)

    def _take(self, then: int, now: int) -> None:
        """So many recorded lines stand for so many of today's."""
        self._replace([self._then[n] for n in range(then)], then, now)

    def _replace(self, lines: Sequence[str], then: int, now: int) -> None:
        self.lines += lines
        for queue, count in ((self._then, then), (self._now, now)):
            for _ in range(min(count, len(queue))):
                queue.popleft()

    def _pass_over_if_rewritten(self, text: str, then: Sequence[str], now: Sequence[str]) -> None:
        command = re.sub(r"(?i)^asp ", "", " ".join(text.split()))
        old, new = "\n".join(then), "\n".join(now)
        if old != new and any(
            re.fullmatch(each.input, command, re.IGNORECASE)
            and (not each.digests or digest(old) in each.digests)
            and all(re.findall(x, old) == re.findall(x, new) for x in each.results)
            for each in self._assumed.rewritten
        ):
            self.doubts.append(
                f"What {quote(text)} prints has been rewritten since, so its output is the "
                "recording's word. replay --update gives today's."
            )
            self._take(len(then), len(now))

    def _with_numbers(self, row: str) -> str:
        """Changes only a row of a table whose last column is a landing order."""
        figures, _, order = row.rpartition("  ")
        runs = []
        for run in order.split(", "):
            count, _, name = run.replace(" of ", " ", 1).partition(" ")
            if name not in self._numbers:
                return row
            runs.append(f"{self._numbers[name]}x{count}".removesuffix("x1"))
        return f"{figures}  {' '.join(runs)}"

    def _reword(self, then: str | None, now: str) -> bool:
        for wording in self._assumed.wordings:
            patterns = [each for each in (wording.now, wording.then) if each is not None]
            new = [now] if wording.now else []
            old = [then or ""] if wording.then else []
            if re.fullmatch("\n".join(patterns), "\n".join(new + old)):
                self.remarks += both_forms(old, new, "reworded")
                if wording.is_partial:
                    self.doubts.append("A figure that is printed no more is the recording's word.")
                self._take(len(old), len(new))
                return True
        return False

    def _drop_columns(self, then: str, now: str) -> bool:
        """A later column of CSV comes after the others, in a table whose cells hold no comma."""
        added = now.removeprefix(f"{then},").split(",")
        if not (now.startswith(f"{then},") and self._assumed.later_keys.issuperset(added)):
            return False
        self._new_keys |= dict.fromkeys(added)
        rows = list(takewhile(lambda line: line.count(",") == now.count(","), self._now))
        self._replace([row.rsplit(",", len(added))[0] for row in rows], len(rows), len(rows))
        return True

    def _translate_json(self) -> None:
        try:
            then, now = (list(each)[: each.index("}") + 1] for each in (self._then, self._now))
            data = self._without_later_keys(*(json.loads("\n".join(each)) for each in (then, now)))
            self._replace(json_lines(data), len(then), len(now))
        except (ValueError, RecursionError):
            self._take(1, 1)

    def _without_later_keys(self, then: Any, now: Any) -> Any:
        if isinstance(now, dict) and isinstance(then, dict):
            later = [key for key in now if key in self._assumed.later_keys and key not in then]
            self._new_keys |= dict.fromkeys(later)
            kept = (key for key in now if key not in later)
            return {key: self._without_later_keys(then.get(key), now[key]) for key in kept}
        if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
            return list(map(self._without_later_keys, then, now))
        return now


def _until_input(lines: deque[str]) -> list[str]:
    return list(takewhile(lambda line: not line.startswith(">>"), lines))
