"""The recursions. No input or output happens here."""
