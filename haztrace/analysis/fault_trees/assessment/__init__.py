"""Holding a tree against its targets, and the rules that an assessor applies to it."""
