"""The tables of this area."""

from haztrace.ingest.shapes import Shape

SHAPES: tuple[Shape, ...] = ()
