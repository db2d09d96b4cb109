"""The command that shows the safety argument."""
