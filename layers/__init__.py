"""Between QGIS's layers and the core's arrays. Nothing here knows of Processing."""
