// The waivers by which an approver accepted that a failure does not count.
MATCH (n:Item)
WHERE n.kind = 'Waiver' AND n.rule = 'failure-dropped' AND n.retired = false
RETURN properties(n) AS item
