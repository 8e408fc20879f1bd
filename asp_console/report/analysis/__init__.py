"""Analyses built on the report's solvers: heuristics, trade-offs, clustering, published figures."""
