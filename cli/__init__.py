"""The riskloom command."""
