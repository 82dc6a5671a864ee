"""Coordinates: reference systems, the measuring plane, and geometry in bulk."""
