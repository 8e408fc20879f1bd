"""What a result assumed, in a form for each kind of file that it can be saved in."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .blocks import Grid, grid


class Assumptions(NamedTuple):
    """The settings under which a result was computed.

    Attributes:
        settings: The value of every option as JSON data, defaults included. The keys are the
            options' names with underscores, as in "max_delay".
        caption: The settings that shape the result, in words, for the foot of a plot.
    """

    settings: Mapping[str, Any]
    caption: str

    def sheet(self) -> Grid:
        """Return the settings as a table for a workbook."""
        rows = ((name, setting_text(value)) for name, value in self.settings.items())
        return grid(["setting", "value"], rows)


def setting_text(value: object) -> str:
    """Write the value of a setting for a person. A setting that is not given is empty."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return ", ".join(f"{key}={setting_text(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(setting_text, value))
    return "" if value is None else str(value)
