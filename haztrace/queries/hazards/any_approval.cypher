// One approval, if the log has ever had any.
MATCH (n:Step)
WHERE n.action = 'approved'
RETURN n.id AS id
LIMIT 1
