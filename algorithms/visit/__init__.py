"""The toolbox's group Visit: itineraries."""
