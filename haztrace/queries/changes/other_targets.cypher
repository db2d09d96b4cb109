// The live targets of the unfinished changes, but for the given changes. A unit is given as its design.
// :param {besides: ['ECN-2025-014'], most: 500}
MATCH (c:Change)
WHERE NOT c.id IN $besides
    AND NOT EXISTS { MATCH (c)<-[:PROGRESS_OF]-(s:Item) WHERE s.step IN ['verified', 'rejected'] }
MATCH (c)-[:CHANGES]->(target:Item)
WHERE target.retired = false
MATCH (target)-[:INSTANCE_OF*0..1]->(n:Item)
WHERE n.retired = false AND n.kind <> 'ConfigItem'
WITH DISTINCT c, n
RETURN c.id AS change, properties(n) AS item
LIMIT $most
