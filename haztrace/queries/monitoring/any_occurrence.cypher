// Whether the log holds a live occurrence.
MATCH (o:Occurrence)
RETURN o.id AS id
LIMIT 1
