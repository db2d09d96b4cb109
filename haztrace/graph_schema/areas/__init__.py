"""The kinds and link types, a module for each area of the work. `graph_schema/declared.py` gathers them."""
