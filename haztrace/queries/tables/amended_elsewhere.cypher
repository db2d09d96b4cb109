// The live items of the given kinds, entered at the given journal entries, that some other file was the last to write.
// :param entries => [1]
// :param kinds => ['Hazard']
// :param files => ['hazard_log.xlsx']
MATCH (n:Item)
WHERE n.added_seq IN $entries AND n.kind IN $kinds AND NOT n.source_file IN $files AND n.retired = false
RETURN properties(n) AS item
