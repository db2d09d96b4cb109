// Which links must be reviewed, because an item at one end has changed?
MATCH (start:Item)-[link]->(item:Item)
WHERE link.suspect = true AND link.live = true
RETURN start.id AS from_id, type(link) AS type, item.id AS to_id, start.title AS from_title, item.title AS to_title
ORDER BY from_id, type, to_id
