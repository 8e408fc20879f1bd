"""Moved to api/options.py."""

from ...api.options import *  # noqa: F403
