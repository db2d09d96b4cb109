"""Fault trees in the graph."""
