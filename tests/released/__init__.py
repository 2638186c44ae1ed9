"""What the release 18e4e6b offered and stored: its public names, and a small study's results."""

from pathlib import Path

import yaml

FOLDER = Path(__file__).parent
INTERFACE = yaml.safe_load((FOLDER / "interface.yaml").read_bytes())
