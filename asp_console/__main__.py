"""Runs the `asp` command for `python -m asp_console`."""

import sys

from .cli import main

sys.exit(main())
