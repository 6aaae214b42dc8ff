"""Oscillating water columns: pages that the Devices tab hosts."""
