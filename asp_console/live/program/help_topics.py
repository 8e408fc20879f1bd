"""The text of HELP about LIVE: its rules, its ladder and the controller's orders.

A key is the name of a topic, followed by the topic's other names, separated by |.
"""

from textwrap import shorten

from . import orders  # noqa: F401  (importing the module fills ORDERS)
from .syntax import ORDERS

_SYNTAX_WIDTH = 36
_OTHER_NAMES = {"CLOSE": "|holding", "FIX": "|fixed", "OPEN": "|reopen", "GO-AROUND": "|goaround"}

_RULES = {
    "live": "LIVE plans flights as they become known, on a simulated clock, and lets you override "
    "it. Answer its first question with a flight list, example, or none to start empty, followed "
    "by --look-ahead, --freeze and any options of SCHEDULE. HELP ORDERS lists what you can do "
    "then, and HELP LADDER explains the screen. DEBRIEF tells how well you have done.",
    "resume": "RESUME, at LIVE's first question, goes on with your last run, which a terminal "
    "saves after every order. RESUME run.txt goes on from a file that SAVE run.txt wrote, on any "
    "machine. UNDO still reaches back to the start.",
    "look-ahead": "--look-ahead SECONDS: a flight becomes known this long before its eta or its "
    "slot (900). The planner ignores the flight until then.",
    "freeze|frozen": "--freeze SECONDS: a landing planned within this time from now (300) is "
    "frozen. It keeps its time and runway. Only your orders can move it, or put another flight "
    "into that period.",
    "ladder|change": "The ladder lists the flights in the air in landing order. PAX counts "
    "passengers, DELAY is in seconds, and SHIFT is the places gained in the queue over all "
    "updates. STATE is frozen, fixed, fixed rwy, emergency or holding. CHANGE says what the last "
    "step did to the flight.",
}
_HINDSIGHT = {
    "hindsight": "Hindsight is the best schedule for someone who knows every flight from the "
    "start. SIMULATE and DEBRIEF compare it with the live result, which did not know the future.",
}


def topics() -> dict[str, str]:
    """Return all topics on LIVE. The topics on orders are built from the orders' declarations."""
    overview = []
    order_topics = {}
    for name, order in ORDERS.items():
        syntax = f"{name} {order.usage}".strip()
        short_syntax = shorten(syntax, _SYNTAX_WIDTH, placeholder=" ...")
        overview.append(f"{short_syntax:{_SYNTAX_WIDTH}}  {order.summary}")
        key = name.lower() + _OTHER_NAMES.get(name, "")
        order_topics[key] = f"{syntax}, in LIVE: {order.summary}. {order.details}"
    # END works in every program, so the console explains it.
    del order_topics["end"]
    overview.append(
        "Write a time as the ladder does, or as +SECONDS from now. HELP ADD explains ADD."
    )
    return _RULES | {"orders|controller": "\n".join(overview)} | order_topics | _HINDSIGHT
