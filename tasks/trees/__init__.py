"""Fault trees: probability, cut sets, importance and uncertainty."""
