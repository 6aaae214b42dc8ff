"""The Breakwater tab."""
