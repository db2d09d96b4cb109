// The changes that are verified or rejected.
MATCH (n:ChangeStep)
WHERE n.step IN ['verified', 'rejected']
RETURN n.change AS id
