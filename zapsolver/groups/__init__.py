"""Permutation groups on literals."""
