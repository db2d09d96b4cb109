// How many live items there are of each kind.
MATCH (n:Item)
WHERE n.retired = false
RETURN n.kind AS kind, count(n) AS items
