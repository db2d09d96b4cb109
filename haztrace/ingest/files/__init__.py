"""The first stage of an import: from bytes to sheets of text and XML elements."""
