"""The front end: from a formula to checked generators of its symmetries."""
