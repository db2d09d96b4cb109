// The events that had this name in their Open-PSA file.
// :param name => 'TopEvent'
MATCH (n:FaultEvent)
WHERE n.mef_name = $name
RETURN properties(n) AS item
