"""The Diagrams tab."""
