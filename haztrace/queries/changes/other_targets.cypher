// The live targets of the live changes, but for the given changes.
// :param {besides: ['ECN-2025-014'], most: 500}
MATCH (c:Change)-[:CHANGES]->(n:Item)
WHERE NOT c.id IN $besides AND n.retired = false
RETURN c.id AS change, properties(n) AS item
LIMIT $most
