"""Moved to square.py."""

from .square import SHORTEST_PACKED as SHORTEST_PACKED
from .square import is_whole_square as is_whole_square
from .square import row_numbers as row_numbers
from .square import split_cells as split_cells
from .square import split_row as split_row
