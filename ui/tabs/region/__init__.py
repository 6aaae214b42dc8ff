"""The Map tab's page for screening a coast."""
