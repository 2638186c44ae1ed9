"""The one reader of measurement tables. It imports nothing heavy, so that planning can use it."""
