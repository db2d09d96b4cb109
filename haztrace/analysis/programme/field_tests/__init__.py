"""Tests in the factory and at each installation, under procedures that the railway has approved."""
