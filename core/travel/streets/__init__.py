"""From lines to a road network that can be searched: junctions, gaps, barriers and turns."""
