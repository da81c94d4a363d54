"""The versioned results in DuckDB."""
