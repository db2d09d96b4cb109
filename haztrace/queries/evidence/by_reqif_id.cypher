// The live items that came from the ReqIF objects with these identifiers.
// :param identifiers => ['_o7scQ6dbEeafNduaIhMwQg']
MATCH (n:Item)
WHERE n.custom_reqif_id IN $identifiers AND n.retired = false
RETURN n.custom_reqif_id AS identifier, n.id AS id, n.kind AS kind
