"""Readers: one module a format, listed in `formats`; one vocabulary out."""

from engine.readers.options import ImportOptions, Question
from engine.readers.sites import read_sites

__all__ = ["ImportOptions", "Question", "read_sites"]
