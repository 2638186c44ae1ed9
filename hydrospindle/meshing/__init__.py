"""Meshes of the film and the sleeve, by gmsh."""
