"""Oscillating water columns in a breakwater: from dimensions, from flume tests, and by turbine damping."""
