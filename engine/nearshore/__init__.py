"""From offshore to the breakwater: bathymetry, rays and SWAN."""
