"""Workbooks that people fill in or edit, and that are imported again."""
