// People's elements of the argument that cite a run of the given tests.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (t:Item {id: id})<-[:RESULT_OF]-(r:Item)<-[:CITES]-(a:Item)
WHERE a.retired = false AND r.retired = false
RETURN properties(a) AS item
