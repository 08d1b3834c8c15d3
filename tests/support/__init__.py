"""Oracles, formulas and helpers that the tests share. The oracles use nothing from symbreak."""
