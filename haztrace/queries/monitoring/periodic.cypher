// The live tests and fault trees that must be repeated every so many days.
MATCH (n:Test)
WHERE n.interval_days IS NOT NULL
RETURN properties(n) AS item
UNION ALL
MATCH (n:FaultEvent)
WHERE n.requantify_days IS NOT NULL
RETURN properties(n) AS item
