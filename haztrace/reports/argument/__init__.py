"""The safety argument, drawn and exported."""
