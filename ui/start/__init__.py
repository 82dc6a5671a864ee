"""The New study page: a question in plain words, run by the Processing algorithms."""
