"""Failure rates, allocation and the FMECA."""
