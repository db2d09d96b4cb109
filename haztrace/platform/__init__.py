"""Change sets, the journal, and the two stores that keep it with its graph."""
