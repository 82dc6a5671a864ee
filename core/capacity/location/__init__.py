"""Choosing the centers as well: a bound that knows capacities, and the searches that it guides."""
