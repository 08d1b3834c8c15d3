"""A formula as a value: from the lists that callers hold, and as the coloured graph of the kernels."""
