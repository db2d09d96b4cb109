// The id and title of each item of one kind: the live ones, or the retired ones.
// :param {kind: 'Hazard', retired: false}
MATCH (n:Item)
WHERE n.kind = $kind AND n.retired = $retired
RETURN n.id AS id, n.title AS title
