// The live designs and units that state a version.
MATCH (n:Component)
WHERE n.version IS NOT NULL OR n.hardware_version IS NOT NULL
RETURN properties(n) AS item
UNION ALL
MATCH (n:ConfigItem)
WHERE n.version IS NOT NULL OR n.hardware_version IS NOT NULL
RETURN properties(n) AS item
