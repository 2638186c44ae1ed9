"""Statistics of inspection data, and two calculations for chain parts."""
