"""Files in and out: unpacking, the text of formulas and generators, and output that appears whole."""
