"""The pages. They read, draw and call the log; no rule lives here."""
