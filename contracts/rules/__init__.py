"""Rules that span rows and sheets: references, ranges and cycles."""
