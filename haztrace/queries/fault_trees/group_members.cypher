// The members of the given common-cause groups.
// :param groups => ['pumps.Pumps']
MATCH (n:FaultEvent)
WHERE n.ccf_group IN $groups
RETURN properties(n) AS item
