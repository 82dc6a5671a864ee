"""Travel costs from candidate centers to demand places."""
