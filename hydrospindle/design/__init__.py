"""Get from a requirement to a design, by design rules, sizing and search."""
