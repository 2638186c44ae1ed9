"""Finite-element solvers, by dolfinx."""
