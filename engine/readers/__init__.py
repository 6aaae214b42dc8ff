"""Wave files in, sites out."""
