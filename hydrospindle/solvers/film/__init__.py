"""The oil film: the Reynolds equation with its recesses and restrictors."""
