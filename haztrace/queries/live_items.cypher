// Every item that is not retired.
MATCH (n:Item)
WHERE n.retired = false
RETURN properties(n) AS item
