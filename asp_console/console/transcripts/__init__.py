"""Recording a run, and showing, checking or updating the recording."""
