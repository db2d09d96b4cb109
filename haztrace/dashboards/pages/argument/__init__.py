"""The page of the safety argument."""
