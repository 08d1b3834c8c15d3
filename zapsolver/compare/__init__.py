"""Comparing the approaches: families of instances, the runner, and reports."""
