"""Styles, charts, maps and HTML pages. The dock draws the same charts."""
