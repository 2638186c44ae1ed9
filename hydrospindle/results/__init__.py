"""Every result once: its file, its columns with their units, and how it is written and read."""
