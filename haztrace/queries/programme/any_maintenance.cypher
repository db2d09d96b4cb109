// Whether the log holds a live maintenance record.
MATCH (m:MaintenanceRecord)
RETURN m.id AS id
LIMIT 1
