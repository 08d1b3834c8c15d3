"""The checker of certificates. It imports nothing of the search, and does without nauty."""
