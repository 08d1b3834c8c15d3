"""Symmetries in the names that the user has given the variables."""
