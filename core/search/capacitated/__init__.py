"""The search where centers have capacities. Its methods are in `core/capacity`."""
