"""Colours that the sleeve's picture and its scale in the report share."""

STRESS_COLOURS = ["#d5dde6", "#f3dc7a", "#f09a3e", "#d23c2a", "#6e0b25"]
