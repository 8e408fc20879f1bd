"""The former declaration, for the commands that have not yet moved to the new one."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

from ...formats.setting import Option
from .request import Request
from .result import Result

Purpose = Enum("Purpose", "REPORT FLIGHTS STUDY MATRICES")


class Command(NamedTuple):
    name: str
    run: Callable[[Request], Result]
    summary: str
    details: str = ""
    options: tuple[Option, ...] = ()
    operand: Option | None = None
    example: str = ""
    purpose: Purpose | None = None
