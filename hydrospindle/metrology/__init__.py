"""Measurement files, roundness, probe and vibration records, and inspection statistics."""
