"""From an aircraft's type, however a list writes it, to its wake categories."""

import re
from functools import cache
from pathlib import Path

from ...common.parsing.policy import Edition

# The presets whose categories the table has, in the order of its columns.
SCHEMES = ("icao", "recat-eu", "faa-cwt")

_TABLE = Path(__file__).with_name("aircraft-types.txt")
_UNDECIDED = "-"
# Makers' names for their models, written without blanks and hyphens, and the designator of each.
_MODELS = (
    (r"(?:BOEING|B)?737MAX([789]).*", r"B3\1M"),
    (r"(?:BOEING|B)?(7[0-8])7([1-9])(?:\d\d|[A-Z]|$).*", r"B\g<1>\2"),
    (r"(?:BOEING|B)?(7[0-8]7).*", r"B\1"),
    (r"(?:AIRBUS)?A?(3\d\d|220).*", r"A\1"),
    (r"(?:EMBRAER|ERJ|EMB)+E?(1\d\d).*", r"E\1"),
    (r"(?:BOMBARDIER|CANADAIR|MITSUBISHI)?CRJ([279])00.*", r"CRJ\1"),
    (r"ATR([47]2).*", r"ATR\1"),
)
# These are tried first. An airline's own code keeps the family's two digits, as 78P does.
_LATER_MODELS = (
    (r"(?:BOEING|B)?78710.*", "B78X"),
    (r"(?:BOEING|B)?737MAX10.*", "B3XM"),
    (r"(?:AIRBUS)?A?35010.*", "A35K"),
    (r"(?:AIRBUS)?A?(3[345])0([2-9])\d\d.*", r"A\1\2"),
    (r"(?:EMBRAER|ERJ|EMB)*E?1(9[05])E2", r"E2\1"),
    (r"(?:DEHAVILLAND|BOMBARDIER)?(?:CANADA)?(?:DASH|DHC)+8+Q?4\d\d", "DH8D"),
    (r"B?(7[3-8])[A-Z]", r"B\g<1>7"),
    (r"A?(3[2-58])[A-Z]", r"A\g<1>0"),
)
# Below this line, the table says what older recordings assumed otherwise.
_FORMERLY = "[formerly]"


@cache
def _table(is_current: bool) -> dict[str, dict[str, str]]:
    """By designator, or by another code for it: the category in each scheme that decides it."""
    table: dict[str, dict[str, str]] = {}
    for line in _TABLE.read_text("utf-8").splitlines():
        if line == _FORMERLY:
            if is_current:
                break
        elif line and not line.startswith("#"):
            head, codes = line.split(":")
            if head in table:
                categories = table[head]
            else:
                pairs = zip(SCHEMES, head.split(), strict=True)
                categories = {scheme: name for scheme, name in pairs if name != _UNDECIDED}
            table.update(dict.fromkeys(codes.split(), categories))
    return {code: categories for code, categories in table.items() if categories}


def wake_categories(text: str, edition: Edition = Edition.CURRENT) -> dict[str, str]:
    """By scheme; empty for a type that is not known."""
    is_current = edition is Edition.CURRENT
    table = _table(is_current)
    outside = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text.upper()).strip()
    # A flight plan has A388/J, or H/B744/L where the L stands for equipment.
    plan = re.fullmatch(r"(?:(?:[A-Z]|\d\d?[A-Z]?)/)?(\w{2,4})/[A-Z]\S*", outside)
    codes = [plan[1] if plan else outside, *re.findall(r"[(\[](\w+)[)\]]", text.upper())]
    compact = re.sub(r"[\s-]", "", outside)
    codes.append(compact)
    for model, designator in (*_LATER_MODELS, *_MODELS) if is_current else _MODELS:
        if found := re.fullmatch(model, compact):
            codes.append(found.expand(designator))
    # A registration may follow without brackets.
    codes += re.findall(r"^(\w{3,4}) (?:\w\w?-\w+|N\d\w*)$", outside)
    return next((table[code] for code in codes if code in table), {})
