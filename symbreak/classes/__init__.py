"""Lists and counts the models of a problem up to symmetry."""
