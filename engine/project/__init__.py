"""The immutable project and its HDF5 store."""
