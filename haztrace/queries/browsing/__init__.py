"""Paged and bounded questions, for the dashboards."""
