"""Kinds, fields, link types and risk matrices: declarations, no I/O."""
