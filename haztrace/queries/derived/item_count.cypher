// How many items there are, live or retired.
MATCH (n:Item)
RETURN count(n) AS items
