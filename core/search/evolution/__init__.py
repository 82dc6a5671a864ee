"""SPEA2, the evolutionary search that works for any mix of objectives."""
