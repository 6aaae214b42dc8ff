"""The Map tab's page that carries offshore waves to the shore."""
