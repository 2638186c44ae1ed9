"""Search for the Pareto front of designs, and choose one design from it."""
