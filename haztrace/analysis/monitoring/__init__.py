"""Rates in service: bounds, exposure over time, deadlines and early warnings."""
