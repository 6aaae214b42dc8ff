"""Data shipped with the program: devices, the example's recipe, icons and the report template."""

from pathlib import Path

FOLDER = Path(__file__).parent
