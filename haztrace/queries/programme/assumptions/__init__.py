"""Loading the history of assumptions, and what rests on them."""
