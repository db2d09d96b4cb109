"""What fields are called on the hazard sheet and on the pages."""

from haztrace.graph_schema.phrases import field_label as field_label
