"""The tolerable rate and the SIL of each hazard and function."""
