"""The commands for measurement files. Each imports its numerical code only when it runs."""
