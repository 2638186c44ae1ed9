"""From a requirement to a design: sizing, search and control."""
