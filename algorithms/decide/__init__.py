"""The toolbox's group Decide: what can be done with a study."""
