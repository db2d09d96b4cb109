"""From files to a change set."""
