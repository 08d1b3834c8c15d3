"""The tables of the benchmarks page."""
