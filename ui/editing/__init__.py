"""Changing a plan on the map, and asking a study the next question."""
