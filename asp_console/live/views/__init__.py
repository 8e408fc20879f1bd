"""The ladder and the debrief."""
