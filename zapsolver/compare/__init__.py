"""Instances on which to compare the approaches."""
