// The live items that an occurrence can be recorded against.
MATCH (n:Item)
WHERE n.kind IN ['Hazard', 'Cause', 'FaultEvent'] AND n.retired = false
RETURN collect(n.id) AS ids
