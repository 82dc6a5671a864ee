"""Giving each place wholly to one of some open centers, within their limits."""
