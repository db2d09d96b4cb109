"""Commands on evidence from other tools."""
