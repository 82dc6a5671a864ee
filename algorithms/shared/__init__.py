"""Parameters and outputs that several groups of the toolbox have."""
