"""From the spreads on a drawing to the share of bearings that are good."""
