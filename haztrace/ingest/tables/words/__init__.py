"""The words of column headings, in English, German and French."""
