"""Centers that fill up: the rules, allocating places, and single-source location as bare arrays."""
