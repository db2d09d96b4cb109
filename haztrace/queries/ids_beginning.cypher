// The ids that begin in one way, whatever their kind and whether or not they are retired.
// :param beginning => 'h-'
MATCH (n:Item)
WHERE toLower(n.id) STARTS WITH $beginning
RETURN n.id AS id
