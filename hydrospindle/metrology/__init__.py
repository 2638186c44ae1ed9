"""Real parts: measured form, tolerances and inspection statistics."""
