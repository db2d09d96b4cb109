// A row if the log holds any record of service. A retired occurrence counts too.
MATCH (n:Occurrence)
RETURN n.id AS id LIMIT 1
UNION ALL
MATCH (n:Exposure)
RETURN n.id AS id LIMIT 1
UNION ALL
MATCH (n:Exceedance)
RETURN n.id AS id LIMIT 1
UNION ALL
MATCH (n:Retired)
WHERE n.kind = 'Occurrence'
RETURN n.id AS id LIMIT 1
