"""Human factors."""
