// The waivers by which an approver accepted that a failure does not count.
MATCH (n:Waiver)
WHERE n.rule = 'failure-dropped'
RETURN properties(n) AS item
