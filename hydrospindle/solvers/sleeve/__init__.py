"""The sleeve: condensed once, then drawn into its seat."""
