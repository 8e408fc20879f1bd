"""Look up the wake categories of an aircraft type, however a list writes the type.

A *designator* is ICAO's code for a type, such as B738. A *scheme* is a system of wake categories,
such as ICAO's J, H, M and L. The table in aircraft-types.txt gives each designator's category in
each scheme.
"""

import re
from functools import cache
from pathlib import Path

from ...common.parsing.policy import Edition

# The presets whose categories the table has, in the order of its columns.
SCHEMES = ("icao", "recat-eu", "faa-cwt")

_TABLE = Path(__file__).with_name("aircraft-types.txt")
_UNDECIDED = "-"
# Patterns for makers' model names (without blanks and hyphens), and the designator of each.
_MODELS = (
    (r"(?:BOEING|B)?737MAX([789]).*", r"B3\1M"),  # 737 MAX 8 is B38M
    (r"(?:BOEING|B)?(7[0-8])7([1-9])(?:\d\d|[A-Z]|$).*", r"B\g<1>\2"),  # 737-800 is B738
    (r"(?:BOEING|B)?(7[0-8]7).*", r"B\1"),  # Boeing 777 is B777
    (r"(?:AIRBUS)?A?(3\d\d|220).*", r"A\1"),  # A320-200 is A320
    (r"(?:EMBRAER|ERJ|EMB)+E?(1\d\d).*", r"E\1"),  # Embraer 190 is E190
    (r"(?:BOMBARDIER|CANADAIR|MITSUBISHI)?CRJ([279])00.*", r"CRJ\1"),  # CRJ-900 is CRJ9
    (r"ATR([47]2).*", r"ATR\1"),  # ATR 72-600 is ATR72
)
# Patterns that only the current edition has, and tries first. The last two are for airlines' own
# codes, which keep two digits of the family's name, as 78P does for the 787.
_CURRENT_EDITION_MODELS = (
    (r"(?:BOEING|B)?78710.*", "B78X"),  # 787-10
    (r"(?:BOEING|B)?737MAX10.*", "B3XM"),  # 737 MAX 10
    (r"(?:AIRBUS)?A?35010.*", "A35K"),  # A350-1000
    (r"(?:AIRBUS)?A?(3[345])0([2-9])\d\d.*", r"A\1\2"),  # A330-300 is A333
    (r"(?:EMBRAER|ERJ|EMB)*E?1(9[05])E2", r"E2\1"),  # E195-E2
    (r"(?:DEHAVILLAND|BOMBARDIER)?(?:CANADA)?(?:DASH|DHC)+8+Q?4\d\d", "DH8D"),  # Dash 8-400
    (r"B?(7[3-8])[A-Z]", r"B\g<1>7"),  # 78P is B787
    (r"A?(3[2-58])[A-Z]", r"A\g<1>0"),  # 32Q is A320
)
# The entries below this line of the table override the others in the editions of formats 1 and 2.
_FORMERLY = "[formerly]"


@cache
def _table(is_current: bool) -> dict[str, dict[str, str]]:
    """Load the table: for each designator or other code, its category in each scheme that has one.

    A line of the file is "categories: codes", or "known code: other codes for that type".
    """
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
    """Return an aircraft type's category in each scheme, or {} if the type is not known.

    The text may be a code (B738, 73H), a flight plan's entry (H/B744/L) or a model's name (Boeing
    737-800).
    """
    is_current = edition is Edition.CURRENT
    table = _table(is_current)
    unbracketed = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text.upper()).strip()
    compact = re.sub(r"[\s-]", "", unbracketed)

    # Collect the codes that the text may stand for, the most reliable first.
    # A flight plan has A388/J, or H/B744/L where the L stands for equipment.
    flight_plan = re.fullmatch(r"(?:(?:[A-Z]|\d\d?[A-Z]?)/)?(\w{2,4})/[A-Z]\S*", unbracketed)
    codes = [flight_plan[1] if flight_plan else unbracketed]
    codes += re.findall(r"[(\[](\w+)[)\]]", text.upper())  # As in "Airbus (A320)".
    codes.append(compact)
    models = (*_CURRENT_EDITION_MODELS, *_MODELS) if is_current else _MODELS
    for model, designator in models:
        if match := re.fullmatch(model, compact):
            codes.append(match.expand(designator))
    # A registration may follow the code without brackets, as in "A320 D-AIZA".
    codes += re.findall(r"^(\w{3,4}) (?:\w\w?-\w+|N\d\w*)$", unbracketed)
    return next((table[code] for code in codes if code in table), {})
