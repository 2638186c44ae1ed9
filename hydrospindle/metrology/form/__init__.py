"""Roundness and cylindricity from traces."""
