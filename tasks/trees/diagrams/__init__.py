"""The engine: Boolean logic in, binary and zero-suppressed decision diagrams out. It knows nothing of names."""
