"""Machinery safety to ISO 13849-1."""
