"""Textbook models with symmetry, as plain data that any encoder can take."""
