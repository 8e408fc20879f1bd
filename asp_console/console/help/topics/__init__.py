"""What HELP says about everything that is not a command, in a module per subject."""

from importlib import import_module

_SUBJECTS = (
    "report",
    "studies",
    "console",
    "flights",
    "reading",
    "recursion",
    "live",
)

TOPICS: dict[str, str] = {}
# Other words for a topic, a command or an option.
OTHER_NAMES: dict[str, str] = {}

for _subject in _SUBJECTS:
    _module = import_module(f"{__name__}.{_subject}")
    TOPICS |= _module.TOPICS
    OTHER_NAMES |= getattr(_module, "OTHER_NAMES", {})
