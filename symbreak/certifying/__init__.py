"""Whole proofs for VeriPB: of an answer, or of the output of breaking."""
