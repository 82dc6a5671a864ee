"""The toolbox's group Prepare: grids, cost tables and scores."""
