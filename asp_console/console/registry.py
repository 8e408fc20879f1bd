"""Where the commands are. READY, the shell, completion and HELP all read this."""

from importlib import import_module

from ..commands.framework.declaration import Command

# Each command's module, which is imported on first use to keep start-up short.
_MODULES = {
    "call": "console.commands.basic",
    "data": "console.commands.basic",
    "classic": "console.commands.basic",
    "solve": "commands.solve",
    "evaluate": "commands.evaluate",
    "tour": "commands.studies",
    "schedule": "commands.schedule",
    "simulate": "commands.simulate",
    "generate": "commands.generate",
    "explain": "commands.studies",
    "compare": "commands.studies",
    "sweep": "commands.sweep",
    "pareto": "commands.studies",
    "analyze": "commands.studies",
    "derive": "commands.derive",
    "listcat": "console.commands.basic",
    "exec": "console.commands.transcripts",
    "record": "console.commands.transcripts",
    "replay": "console.commands.transcripts",
    "verify": "console.commands.verify",
    "help": "console.commands.basic",
    "logoff": "console.commands.basic",
}


def find_command(name: str) -> Command | None:
    return _load(name.lower()) if name.lower() in _MODULES else None


def all_commands() -> dict[str, Command]:
    return {name: _load(name) for name in _MODULES}


def _load(name: str) -> Command:
    """A module has its one COMMAND, or several COMMANDS."""
    module = import_module(f"asp_console.{_MODULES[name]}")
    commands: tuple[Command, ...] = getattr(module, "COMMANDS", ()) or (module.COMMAND,)
    return next(command for command in commands if command.name == name)
