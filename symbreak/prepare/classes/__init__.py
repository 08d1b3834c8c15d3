"""The group that acts on the models of a projection, which counts, lists and descriptions need in full."""
