"""What a command takes from outside the program. It is noted, so that a recording replays."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from ...formats.text import Notify, read_file, user_path
from ...formats.transcript import Fact
from ...model.errors import InputError, quote

T = TypeVar("T")


class Journal:
    """`recorded` facts stand in for the world; `folder` is searched before the current one."""

    def __init__(
        self,
        recorded: Sequence[Fact] = (),
        folder: Path | None = None,
        pipes: bool = False,
        is_replay: bool = False,
        as_released: bool = False,
    ) -> None:
        self.is_replay, self.as_released = is_replay, as_released
        self._recorded, self._folder, self._pipes = recorded, folder, pipes
        self.facts: list[Fact] = []

    def recall(self, key: str) -> Fact:
        return next((fact for fact in self._recorded if key in fact), {})

    def load(self, name: str, parse: Callable[[str], T], notify: Notify) -> T:
        fact = next((fact for fact in self._recorded if fact.get("file") == name), None)
        try:
            fact = fact or self._read(name)
            if "error" in fact:
                raise InputError(str(fact["error"]))
            if "note" in fact:
                notify(str(fact["note"]))
            result = parse(str(fact.get("text", "")))
        except InputError as error:
            # A file that was refused may be a wrong one, so its text stays out of the recording.
            self.facts.append({"file": name, "error": str(error)})
            raise
        self.facts.append(fact)
        return result

    def _read(self, name: str) -> Fact:
        path = user_path(name)
        try:
            if self._folder and (self._folder / path).exists():
                path = self._folder / path
            # A device or a pipe named in a transcript could block for ever.
            if not self._pipes and path.exists() and not (path.is_file() or path.is_dir()):
                raise InputError(f"{quote(name)} is not an ordinary file. Name a saved file.")
        except OSError:
            pass  # Reading it gives the message.
        fact: Fact = {"file": name}
        fact["text"] = read_file(path, lambda note: fact.update(note=note))
        return fact
