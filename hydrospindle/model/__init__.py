"""Frozen descriptions that several stages share. All values are SI, and angles are radians."""
