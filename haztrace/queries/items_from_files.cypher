// The live items that the given files were the last to write.
// :param files => ['hazard_log.xlsx']
MATCH (n:Item)
WHERE n.source_file IN $files AND n.retired = false
RETURN properties(n) AS item
