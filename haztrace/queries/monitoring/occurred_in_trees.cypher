// The fault events that have occurred, and the causes and hazards that have occurred and that an event models.
MATCH (n:FaultEvent)<-[:OCCURRENCE_OF]-(:Item)
WITH DISTINCT n
RETURN properties(n) AS item
UNION ALL
MATCH (:FaultEvent)<-[:MODELLED_BY]-(n:Item)
WHERE n.retired = false
WITH DISTINCT n
MATCH (n)<-[:OCCURRENCE_OF]-(:Item)
WITH DISTINCT n
RETURN properties(n) AS item
