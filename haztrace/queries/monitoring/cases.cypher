// Every case of an exceedance.
MATCH (n:Exceedance)
RETURN properties(n) AS item
