// Every change that is not retired.
MATCH (n:Change)
RETURN properties(n) AS item
