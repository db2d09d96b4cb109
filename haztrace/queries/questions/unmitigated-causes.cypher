// Which causes have no mitigation of their own, and which hazards do they lead to?
MATCH (cause:Cause)
WHERE NOT EXISTS { MATCH (cause)<-[:MITIGATES {live: true}]-(:Item) }
RETURN cause.id AS id, cause.title AS title, [(cause)-[:CAUSES]->(hazard:Hazard) | hazard.id] AS hazards
ORDER BY id
