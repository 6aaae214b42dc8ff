"""The wave resource of one site: weights, breakwater, diagrams and variability."""
