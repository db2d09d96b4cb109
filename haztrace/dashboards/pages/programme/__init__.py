"""The page of the safety programme, with a module for each of its tabs."""
