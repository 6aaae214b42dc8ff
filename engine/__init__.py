"""All computation and file I/O."""
