"""The toolbox's group Locate: a model a file, beside what the models share."""
