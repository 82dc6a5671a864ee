"""What every algorithm stands on: parameters in, a log, and outputs out."""
