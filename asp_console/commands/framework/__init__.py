"""What all commands share: how one is declared, what it is given, and what it gives back."""
