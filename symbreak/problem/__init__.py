"""A problem as a value, what a caller can ask of it, and the record of what the stages do to it."""
