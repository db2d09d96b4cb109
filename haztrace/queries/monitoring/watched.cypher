// The live hazards, and the causes and fault events that have occurred.
MATCH (n:Hazard)
RETURN properties(n) AS item
UNION ALL
MATCH (n:Cause)<-[:OCCURRENCE_OF]-(:Item)
WITH DISTINCT n
RETURN properties(n) AS item
UNION ALL
MATCH (n:FaultEvent)<-[:OCCURRENCE_OF]-(:Item)
WITH DISTINCT n
RETURN properties(n) AS item
