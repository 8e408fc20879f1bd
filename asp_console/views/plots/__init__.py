"""Figures for slides and papers. matplotlib is optional, so import these modules on first use."""
