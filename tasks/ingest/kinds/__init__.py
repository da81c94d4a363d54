"""What each kind of sheet needs beyond the common reading."""
