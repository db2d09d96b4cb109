// Every run of the given tests.
// :param ids => ['T-101']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:RESULT_OF]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
