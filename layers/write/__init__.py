"""Output tables, and putting files in place safely."""
