// The cases of the given hazards and occurrences.
// :param ids => ['H-26']
UNWIND $ids AS id
MATCH (s:Item {id: id})<-[:CASE_OF]-(n:Item)
WITH DISTINCT n
RETURN properties(n) AS item
