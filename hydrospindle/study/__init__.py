"""What the user describes: typed, validated, and SI from here on. It imports no solver."""
