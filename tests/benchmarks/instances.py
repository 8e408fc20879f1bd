"""The problems that the benchmarks solve."""


def baseline_data(size):
    """The matrix and passengers that lexicographic.c defines."""
    matrix = [
        [72 + 9 * j + 31 * max(j - i, 0) + (24 if i == 0 else 0) for j in range(size)]
        for i in range(size)
    ]
    return matrix, [300 - 45 * i for i in range(size)]
