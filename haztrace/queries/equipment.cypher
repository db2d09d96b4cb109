// One step down towards the equipment behind a mitigation, requirement or design.
// :param ids => ['SR-101']
UNWIND $ids AS id
// links: equipment
MATCH (b:Item {id: id})<-[l:IMPLEMENTS|INSTANCE_OF|PART_OF|REFINES|SATISFIES]-(a:Item)
WHERE a.retired = false
RETURN a.id AS from_id, type(l) AS type, b.id AS to_id, properties(l) AS link, properties(a) AS item
