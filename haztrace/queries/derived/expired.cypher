// The items whose derived properties do not hold at a moment, which is given in epoch seconds.
// :param now => 1800000000
MATCH (n:Item)
WHERE n.verdict_until <= $now
RETURN n.id AS id
UNION
MATCH (n:Item)
WHERE n.verdict_since >= $now
RETURN n.id AS id
