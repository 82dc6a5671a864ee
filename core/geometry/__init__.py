"""Grids and service areas, in a plane measured in meters."""
