"""C++ kernels: the loops that run per literal, edge or search node."""
