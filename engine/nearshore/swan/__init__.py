"""Driving SWAN, for those who have it: cases, decks, runs and results."""
