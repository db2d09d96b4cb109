// Every item that is retired.
MATCH (n:Item)
WHERE n.retired = true
RETURN properties(n) AS item
