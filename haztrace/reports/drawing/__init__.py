"""Diagrams and plots, as SVG that needs no script, style sheet or font file."""
