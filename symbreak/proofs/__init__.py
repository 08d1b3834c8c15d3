"""Proofs, made from the steps of a run."""
