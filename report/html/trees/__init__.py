"""Draws fault trees."""
