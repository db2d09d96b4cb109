// The live items that hold a lower-case word in any property. haztrace then checks the other words.
// :param word => 'balise'
MATCH (n:Item)
WHERE n.retired = false AND any(name IN keys(n) WHERE toLower(toString(n[name])) CONTAINS $word)
RETURN properties(n) AS item
