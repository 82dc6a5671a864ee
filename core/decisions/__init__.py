"""Questions about one plan: what to build first, and which sites matter."""
