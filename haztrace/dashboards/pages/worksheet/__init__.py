"""The worksheet page. Its grid is in assets/worksheet, and what an edit means is in workflow/worksheet."""
