"""The shell, the READY prompt, its programs, and the devices that they talk to."""
