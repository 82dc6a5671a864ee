"""What people type into a cell: numbers, times, angles and words."""
