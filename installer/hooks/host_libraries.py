"""Runs first in the frozen Linux program: SWAN and the file manager must not load our libraries."""

import os

# The loader has already read the bundle's path, and keeps it for this process.
os.environ.pop("LD_LIBRARY_PATH", None)
if "LD_LIBRARY_PATH_ORIG" in os.environ:
    os.environ["LD_LIBRARY_PATH"] = os.environ["LD_LIBRARY_PATH_ORIG"]
