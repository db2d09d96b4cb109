"""The report on the safety programme, a module for each topic."""
