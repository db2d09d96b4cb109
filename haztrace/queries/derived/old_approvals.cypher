// The hazards with an approval that was given under an earlier edition of the closing rules.
MATCH (n:Hazard)
WHERE n.old_approval = true
RETURN n.id AS id
