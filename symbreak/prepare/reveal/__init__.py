"""The stage that finds the constraints behind encodings."""
