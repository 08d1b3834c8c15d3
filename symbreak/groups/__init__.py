"""Groups of symmetries, and the matrices and graphs that their factors form."""
