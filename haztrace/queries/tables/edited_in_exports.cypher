// The live items entered at the given journal entries that an exported workbook, whose sheets are named by kind, wrote last.
// :param entries => [1]
MATCH (n:Item)
WHERE n.source_sheet = n.kind AND n.added_seq IN $entries AND n.retired = false
RETURN properties(n) AS item
