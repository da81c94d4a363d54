"""Which rows are data: not titles, notes, repeated headers or totals."""
