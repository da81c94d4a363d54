"""RPN, grey grade, action priority and fuzzy RPN."""
