"""Test reports in formats other than JUnit. Each gives the same cases, so the same rules apply to them."""
