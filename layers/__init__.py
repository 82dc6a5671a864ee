"""QGIS features to arrays and back; styles; the study file."""
