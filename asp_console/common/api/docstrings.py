"""Prepares the public functions for Python's `help`.

The package calls `add_help` when a program first asks for a function. The command line never
does, so its start-up pays nothing for this.
"""

import inspect
import re
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any

from .setting import DeclaredSettings, Option

_WIDTH = 92
# The line "Args:" and the indented lines below it.
_ARGS_SECTION = re.compile(r"^Args:(?:\n+ .*)*", re.MULTILINE)
_LATER_SECTION = re.compile(r"\n+(?=Returns:|Raises:|Example:)|\Z")
_MODULE_PREFIX = re.compile(r"(?:\w+\.)+")


class _TypeName(str):
    """A type's name, which a signature shows without quotation marks."""

    def __repr__(self) -> str:
        return str(self)


@cache
def add_help(function: Callable[..., Any]) -> None:
    """Shorten the function's signature, and add its declared settings to its docstring."""
    signature = _short_signature(inspect.signature(function))
    function.__signature__ = signature  # type: ignore[attr-defined]
    settings: type = getattr(function, "settings_class", object)
    if function.__doc__ and issubclass(settings, DeclaredSettings):
        options = {option.keyword: option for option in settings.options()}
        in_order = [options[name] for name in signature.parameters if name in options]
        function.__doc__ = _with_options(inspect.cleandoc(function.__doc__), in_order)


def _short_signature(signature: inspect.Signature) -> inspect.Signature:
    """Return the signature without the arguments' types, and with the result's plain name.

    Python spells out every type alias, which takes over a thousand characters for `schedule`.
    The docstring says what each argument accepts, and type checkers read the source.
    """
    parameters = [
        parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()
    ]
    result = _MODULE_PREFIX.sub("", inspect.formatannotation(signature.return_annotation))
    return inspect.Signature(parameters, return_annotation=_TypeName(result))


def _with_options(docstring: str, options: list[Option]) -> str:
    """Return the docstring with an entry under Args for each option that has none."""
    if not _ARGS_SECTION.search(docstring):
        docstring = _LATER_SECTION.sub("\n\nArgs:\n\n", docstring, count=1)

    def extend(section: re.Match[str]) -> str:
        missing = [option for option in options if f"\n    {option.keyword}:" not in section[0]]
        return "\n".join([section[0], *map(_entry, missing)])

    return _ARGS_SECTION.sub(extend, docstring, count=1)


def _entry(option: Option) -> str:
    """Return the entry under Args that an option's help text gives."""
    text = option.help.replace("may be repeated", "give a list for several")
    sentence = text[0].upper() + text[1:] if option.value else f"If True, {text}"
    return textwrap.fill(
        f"{option.keyword}: {sentence}.",
        _WIDTH,
        initial_indent=" " * 4,
        subsequent_indent=" " * 8,
        break_on_hyphens=False,
    )
