"""Loading opinions and the findings of assessors."""
