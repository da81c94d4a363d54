"""Expert weights and fuzzy probabilities."""
