"""What QGIS misreads or leaves out of text tables and workbooks."""
