"""The chosen plan over the map canvas. The project never changes."""
