"""Reusable Qt pieces that know arrays, not projects."""
