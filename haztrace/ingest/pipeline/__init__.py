"""The last stage of an import: giving each file to its reader, and turning the batch into a change set."""
