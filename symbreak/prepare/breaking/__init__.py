"""Static symmetry breaking: clauses that keep a model of every satisfiable formula."""
