"""A tolerance study turns the spreads on a drawing into the fraction of good bearings."""
