"""The former home of `write_atomically`."""

from .text import write_atomically as write_atomically
