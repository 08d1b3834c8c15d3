"""Encodings into clauses, solving and optimising with PySAT, and the race between solvers."""
