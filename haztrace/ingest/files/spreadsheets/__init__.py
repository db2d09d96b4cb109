"""Reading XLSX, XLS and ODS workbooks into sheets of text."""
