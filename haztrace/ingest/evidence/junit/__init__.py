"""Reading JUnit XML test reports."""
