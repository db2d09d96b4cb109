"""Reading the tables of Word and Markdown documents into sheets of text."""
