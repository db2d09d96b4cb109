"""Solving a tree with decision diagrams. `solved.Solved` is the way in."""
