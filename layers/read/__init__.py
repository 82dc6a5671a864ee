"""Features, text and workbooks to checked arrays."""
