"""Independent assessment: opinions on baselines, and the findings of assessors."""
