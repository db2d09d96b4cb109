"""Maintenance and proof tests."""
