"""Problems too large for one matrix: solved on grouped demand, then refined on the full data."""
