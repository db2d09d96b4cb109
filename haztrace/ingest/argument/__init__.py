"""Reading arguments in the YAML of the tool gsn2x."""
