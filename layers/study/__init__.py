"""A study, its file, and the merging of several."""
