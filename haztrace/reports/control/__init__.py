"""Document control: numbers, revisions, signatures, and the record of what was issued."""
