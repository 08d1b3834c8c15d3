"""Checks the list of a count in full, and shares no code with the search that made it."""
