// The occurrences that are retired, and the counts that have been edited.
MATCH (o:Item)
WHERE o.kind = 'Occurrence' AND (o.retired = true OR (o.count IS NOT NULL AND coalesce(o.changed_seq, 0) > 0))
RETURN properties(o) AS item
