"""Read a study file into validated sections in SI units. Nothing here imports a solver."""
