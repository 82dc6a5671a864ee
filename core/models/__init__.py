"""Each model is a short declaration of objectives over candidates, demand and travel."""
