"""PySAT's solvers behind one wrapper, and the encoder of constraints into clauses."""
