"""Reading hazard worksheets and risk matrices."""
