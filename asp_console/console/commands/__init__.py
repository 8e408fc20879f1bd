"""The commands that work on the console itself. The others are in `asp_console.commands`."""
