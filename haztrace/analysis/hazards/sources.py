"""The standards and principles behind the rules of the hazard log."""

AREMA = "AREMA C&S Manual 17.3.5"
RSPP = "Railroad Safety Program Plan (49 CFR 236 subpart H)"
EN_50126 = "EN 50126"
CSM_RA = "CSM-RA (EU 402/2013)"
MATRIX = "The log's risk matrix"
NO_SILENT_DOUBT = "haztrace: no doubt is passed over in silence"
