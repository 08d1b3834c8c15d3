"""Counting arguments: refutations and bounds from a formula's linear relaxation."""
