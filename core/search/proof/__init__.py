"""What is proved: exact methods, lower bounds, and the gaps that follow from them."""
