// The waivers that have not been withdrawn.
MATCH (n:Waiver)
RETURN properties(n) AS item
