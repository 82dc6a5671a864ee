"""Shortest paths in any graph, with no notion of roads or pixels."""
