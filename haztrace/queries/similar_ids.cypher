// Candidates for a mistyped id: those that begin like it.
// :param beginning => 'h-'
MATCH (n:Item)
WHERE toLower(n.id) STARTS WITH $beginning
RETURN n.id AS id
ORDER BY id
LIMIT 2000
