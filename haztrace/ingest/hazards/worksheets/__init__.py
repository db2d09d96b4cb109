"""Worksheets and lists as people keep them: one row may give several linked items."""
