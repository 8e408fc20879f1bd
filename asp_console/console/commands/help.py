"""HELP at READY."""

from ...commands.framework.declaration import Command, Option
from ...commands.framework.request import Request
from ...commands.framework.result import Result
from ..help.pages import overview, topic_help


def run(request: Request) -> Result:
    return Result(topic_help(request.operand) if request.operand else overview())


COMMAND = Command(
    "help",
    run,
    "explain a command, a column or a code",
    operand=Option("topic", "TOPIC", "what to explain; HELP TOPICS lists them"),
    example="REST",
    in_shell=False,
)
