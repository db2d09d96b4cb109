// Whether any component or unit has been retired, or has lost a link.
MATCH (n:Item)
WHERE n.kind IN ['Component', 'ConfigItem'] AND (n.retired = true OR coalesce(n.unlinked, '') <> '')
RETURN n.id AS id
LIMIT 1
