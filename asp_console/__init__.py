"""Exact landing sequences for waiting aircraft, after Psaraftis (MIT report R78-4, 1978)."""

from .api import solve
from .model.errors import InputError
from .model.plan import Plan, Runway

__all__ = ["InputError", "Plan", "Runway", "solve"]
