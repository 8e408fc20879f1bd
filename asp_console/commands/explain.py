"""The recursion's work, stage by stage."""

from ..analysis.recursion import Recursion
from ..formats.setting import Option
from ..model.errors import InputError
from ..views.recursion import recursion_blocks, recursion_data, recursion_sheet
from .framework import options
from .framework.declaration import Command, Purpose
from .framework.request import Request
from .framework.result import Result


def run(request: Request) -> Result:
    if request.runways() not in (None, 1):
        raise InputError("explain works on one runway. Leave out --runways, or use solve.")
    recursion = Recursion(request.problem(), whole_table=request.has("all"))
    return Result(
        lambda: recursion_blocks(recursion),
        lambda: recursion_data(recursion),
        lambda: recursion_sheet(recursion),
    )


COMMAND = Command(
    "explain",
    run,
    "show how the recursion chooses each landing",
    "It takes the options of solve, on one runway. At each stage it shows every category that "
    "could land next, the cost of that step, the value V of the state it leads to, and the winner. "
    "With --grouped the stages land whole groups, as in Appendix D.",
    (
        *options.PROBLEM,
        Option("runways", "1", "there is always one runway"),
        options.GROUPED,
        Option("all", "", "also print the whole table of V and NEXT, for a small problem"),
        *options.OUTPUT,
    ),
    example="--matrix report-b --start 2 --planes 1,2,1",
    purpose=Purpose.STUDY,
)
