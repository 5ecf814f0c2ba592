"""What callers pass in, checked once: the numbers among the arguments, and Python objects."""
