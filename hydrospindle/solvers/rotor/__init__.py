"""The shaft on its supports: statics, modes, responses and orbits."""
