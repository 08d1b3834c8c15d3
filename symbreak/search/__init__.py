"""Searches a prepared problem: a coordinator shares the jobs between the strategies of a portfolio."""
