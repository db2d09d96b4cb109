"""Reading the XML formats of other tools."""
