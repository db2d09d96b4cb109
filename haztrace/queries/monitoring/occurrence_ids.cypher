// The id of every live occurrence.
MATCH (o:Occurrence)
RETURN collect(o.id) AS ids
