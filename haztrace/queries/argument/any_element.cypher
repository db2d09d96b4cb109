// One element that a person has added to the argument, if there is any.
MATCH (a:ArgumentElement)
WHERE a.retired = false
RETURN a.id AS id
LIMIT 1
