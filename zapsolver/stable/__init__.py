"""Stable sets of points and clusters (Goldberg, CDNL-TR-2005-1001), and their certificates."""
