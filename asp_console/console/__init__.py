"""The READY prompt, the four dialogues, and the devices that they talk to."""
