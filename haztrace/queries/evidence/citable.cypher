// The items that a test case may name: those that can be verified, and tests that no report created.
MATCH (n:Item)
WHERE n.kind IN ['Requirement', 'Mitigation', 'Test'] AND n.report_case IS NULL
RETURN n.id AS id, n.kind AS kind
