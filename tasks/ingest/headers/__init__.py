"""Where the headers are, and which column each one means."""
