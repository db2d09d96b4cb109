"""Telling what sort of worksheet or list a table is."""
