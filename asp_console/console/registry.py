"""Where the commands are. READY, the shell, completion and HELP all read this."""

from importlib import import_module

from ..commands.framework.declaration import Command

# A command is named as its module, which is imported on first use to keep start-up short.
_MODULES = (
    "console.commands.call",
    "console.commands.data",
    "commands.solve",
    "commands.evaluate",
    "commands.tour",
    "commands.schedule",
    "commands.simulate",
    "commands.generate",
    "commands.explain",
    "commands.compare",
    "commands.sweep",
    "commands.pareto",
    "commands.analyze",
    "commands.derive",
    "console.commands.listcat",
    "console.commands.exec",
    "console.commands.record",
    "console.commands.replay",
    "console.commands.verify",
    "console.commands.help",
    "console.commands.logoff",
)
_BY_NAME = {module.rpartition(".")[2]: module for module in _MODULES}


def find_command(name: str) -> Command | None:
    return _load(_BY_NAME[name.lower()]) if name.lower() in _BY_NAME else None


def all_commands() -> dict[str, Command]:
    return {name: _load(module) for name, module in _BY_NAME.items()}


def _load(module: str) -> Command:
    command: Command = import_module(f"asp_console.{module}").COMMAND
    return command
