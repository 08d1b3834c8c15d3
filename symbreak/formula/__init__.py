"""Formulas in files: DIMACS in and out."""
