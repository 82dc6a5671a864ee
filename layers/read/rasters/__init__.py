"""Rasters: a band read in strips, and its values gathered into the cells of a grid."""
