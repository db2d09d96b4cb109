// The live exposure of the given systems.
// :param ids => ['On-board']
UNWIND $ids AS id
MATCH (s:Item {id: id})<-[:EXPOSURE_OF]-(e:Item)
WHERE e.retired = false
RETURN s.id AS system, properties(e) AS item
