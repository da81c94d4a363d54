"""One pandera model for each result table."""
