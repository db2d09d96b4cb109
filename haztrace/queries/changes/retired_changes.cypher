// The changes that are retired.
MATCH (n:Retired)
WHERE n.kind = 'Change'
RETURN properties(n) AS item
