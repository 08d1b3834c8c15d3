"""Cube and conquer up to symmetry: on one process, on several, or on a cluster, and with checkpoints."""
