// The supplier notices that are retired.
MATCH (n:Retired)
WHERE n.kind = 'Change' AND n.change_type = 'supplier notice'
RETURN n.id AS id
