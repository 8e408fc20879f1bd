"""Chapter 7: arrival times, deadlines, and position shifting over any number of runways."""
