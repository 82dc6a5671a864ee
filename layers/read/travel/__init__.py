"""Roads and cost tables to travel costs."""
