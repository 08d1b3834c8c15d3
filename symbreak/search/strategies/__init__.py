"""The ways to search, each behind the protocol `search.work.Strategy`."""
