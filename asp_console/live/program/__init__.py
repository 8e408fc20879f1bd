"""The LIVE program: its dialogue, the controller's orders, and saved runs."""
