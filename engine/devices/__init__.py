"""Wave energy converters: matrices, library, yield and ranking."""
