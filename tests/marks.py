"""Marks for tests. They stand apart so that pytest's memory stays out of the benchmarks."""

import os

import pytest

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")
