// The earlier rows of the register for the given units.
// :param ids => ['CI-ODO-02']
UNWIND $ids AS id
MATCH (b:Item {id: id})<-[l:INSTALLATION_OF]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
