"""The whole spindle: statics, modes and responses, orbits, and error motion."""
