"""Augmented clauses, and the search over them."""
