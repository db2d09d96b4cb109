// The live occurrences on the given days.
// :param days => ['2025-03-31']
MATCH (n:Occurrence)
WHERE substring(n.date, 0, 10) IN $days
RETURN properties(n) AS item
