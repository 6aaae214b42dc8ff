"""Linear wave theory, spectra and the sea-state vocabulary."""
