"""Reads a study's files, as people save them, into the sheets' contracts."""
