"""Text to numbers, matrices and lists of categories."""
