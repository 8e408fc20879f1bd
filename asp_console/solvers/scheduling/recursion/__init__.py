"""The model: which landings may come next, what they cost, and which labels beat which."""
