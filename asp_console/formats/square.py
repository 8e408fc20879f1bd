"""The former home of these names."""

from .matrix import SHORTEST_PACKED as SHORTEST_PACKED
from .matrix import MatrixRow as MatrixRow
from .matrix import Square as Square
from .matrix import assemble as assemble
from .matrix import is_whole_square as is_whole_square
from .matrix import parse_square as parse_square
from .matrix import row_numbers as row_numbers
from .matrix import split_cells as split_cells
from .matrix import split_row as split_row
