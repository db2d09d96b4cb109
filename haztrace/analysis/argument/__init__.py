"""The safety argument, in Goal Structuring Notation (GSN)."""
