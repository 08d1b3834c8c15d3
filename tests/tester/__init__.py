"""A random tester in the spirit of CaDiCaL's mobical. docs/how-it-works/architecture.md says how to run it."""
