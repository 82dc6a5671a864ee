"""OpenStreetMap: its files, and what its tags and turn restrictions mean."""
