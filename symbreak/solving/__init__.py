"""Encodings into clauses, and solving and optimising with PySAT."""
