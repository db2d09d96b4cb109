// The ids of the live hazards.
MATCH (n:Hazard)
RETURN n.id AS id
