"""The Processing provider. Each algorithm reads, calls the core, and writes."""
