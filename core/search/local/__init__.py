"""Local searches: each improves a plan by small moves, and proves nothing by itself."""
