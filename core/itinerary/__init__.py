"""Day tours among scored sites: the published greedy, and an optimizer."""
