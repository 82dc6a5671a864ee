"""One weighted sum of additive objectives with a fixed number of centers: a p-median problem."""
