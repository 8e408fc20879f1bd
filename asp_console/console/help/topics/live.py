"""LIVE: its rules, its ladder and the controller's orders."""

TOPICS = {
    "live": "LIVE plans flights as they become known, on a simulated clock, and lets you override "
    "it. Answer its first question with a flight list, example, or none to start empty, followed "
    "by --look-ahead, --freeze and any options of SCHEDULE. RESUME goes on with the last run. "
    "HELP ORDERS lists what you can do then, and HELP LADDER explains the screen.",
    "look-ahead": "--look-ahead SECONDS: a flight becomes known so long before its eta (900). No "
    "plan uses it sooner.",
    "freeze": "--freeze SECONDS: a landing planned within so long of now (300) is frozen. It keeps "
    "its time and runway, and only your orders move it or put a flight among the frozen ones.",
    "ladder": "The ladder lists the flights in the air in landing order. DELAY is in seconds, and "
    "SHIFT is the places gained in the queue over all updates. STATE is frozen, fixed, fixed rwy, "
    "emergency or holding. CHANGE says what the last step did to the flight.",
    "orders": "\n".join(
        (
            "ADVANCE [TIME | END]            to the next event, a time, or the last landing",
            "ADD FLIGHT CATEGORY ETA         a new flight; HELP ADD has more",
            "REMOVE FLIGHT                   take it off the ladder",
            "RETIME FLIGHT ETA               give it a new eta",
            "GO-AROUND FLIGHT [SECONDS]      it gives up its landing and queues again",
            "FIX FLIGHT [TIME] [ON RUNWAY]   hold it to a time, a runway or both",
            "EMERGENCY FLIGHT                land it as soon as it safely can",
            "RELEASE FLIGHT                  end a FIX or an EMERGENCY",
            "CLOSE [RUNWAY] [[FROM..]UNTIL]  close a runway, or all",
            "OPEN [RUNWAY]                   end its closure",
            "UNDO, SHOW, SAVE FILE           step back; list every flight; write the plan",
            "Write a time as the ladder does, or as +SECONDS from now.",
        )
    ),
    "advance": "ADVANCE moves LIVE's clock to the next event: a flight becomes known, or lands. "
    "RETURN does the same. ADVANCE TIME goes to that time, ADVANCE +600 ten minutes on, and "
    "ADVANCE END to the last landing.",
    "add": "ADD FLIGHT CATEGORY [DEP] ETA [PASSENGERS [DEADLINE]] gives LIVE a new flight, as in "
    "ADD AB123 M +600 150. An aircraft type may stand for the category, and DEP makes it a "
    "departure. Without passengers it has the mean of its category's known flights.",
    "remove": "REMOVE FLIGHT takes a flight out of LIVE. Those behind it in the queue move up.",
    "retime": "RETIME FLIGHT ETA gives a flight of LIVE a new eta, from which its delay counts. It "
    "loses its landing, even a frozen one, and takes the place in the queue that the eta gives it.",
    "go-around": "GO-AROUND FLIGHT [SECONDS]: the flight gives up its landing and can land again "
    "so many seconds after it (600). It takes a new place in the queue, but keeps its eta.",
    "fix": "FIX FLIGHT TIME, FIX FLIGHT ON RUNWAY or FIX FLIGHT TIME ON RUNWAY holds a flight of "
    "LIVE to that, and FIX FLIGHT to the landing that it has. It is refused if it clashes with a "
    "frozen or fixed flight, or would break MPS or a deadline.",
    "release": "RELEASE FLIGHT ends a FIX or an EMERGENCY. Unless the flight is frozen, the "
    "computer plans it again.",
    "emergency": "EMERGENCY FLIGHT lands it in the first safe gap between the frozen and the fixed "
    "flights, but not before its earliest time. All others make way, even if MPS or a deadline "
    "has to give way. To clear a frozen flight out of its path, order a GO-AROUND.",
    "close": "CLOSE RUNWAY closes it until you OPEN it, CLOSE RUNWAY +600 for ten minutes, and "
    "CLOSE RUNWAY FROM..UNTIL between two times. Without a runway, or with ALL, it closes all. "
    "Flights in its way lose their landings, and those that are left with no runway hold.",
    "open": "OPEN RUNWAY ends the closure that is in force there. If there is none, it calls off "
    "those to come. Without a runway it opens all.",
    "undo": "UNDO, or BACK, takes back LIVE's last order or advance. It may be repeated.",
    "show": "SHOW lists every flight of LIVE's ladder, also those that the screen had no room for.",
    "save": "SAVE FILE writes LIVE's landed and planned flights to a .csv or .json file, or draws "
    "them in an .svg, .png or .pdf file.",
    "hindsight": "Hindsight is the best schedule for someone who knows every flight from the "
    "start. SIMULATE sets it beside the live result, which was planned without knowing the future.",
}

OTHER_NAMES = {
    "frozen": "freeze",
    "change": "ladder",
    "holding": "close",
    "fixed": "fix",
    "reopen": "open",
    "goaround": "go-around",
    "resume": "live",
    "controller": "orders",
}
