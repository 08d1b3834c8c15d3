"""A random tester in the spirit of CaDiCaL's mobical. docs/architecture.md says how to run it."""
