// How often did each hazard occur in each month?
// A count for a period falls in the month in which the period ends. An occurrence of a mere cause is not counted.
MATCH (occurrence:Occurrence)-[:OCCURRENCE_OF]->(hazard:Hazard)
RETURN hazard.id AS id, hazard.title AS title, substring(occurrence.date, 0, 7) AS month,
    toInteger(sum(coalesce(occurrence.count, 1))) AS occurrences
ORDER BY id, month
