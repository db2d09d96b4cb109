"""Whether assumptions hold, and whether operation stays within their limits."""
