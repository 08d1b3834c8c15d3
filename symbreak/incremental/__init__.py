"""Solving again and again, as clauses and assumptions come."""
