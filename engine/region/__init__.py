"""Screening a gridded hindcast: power maps, exclusion zones and hot spots."""
