"""Picture the sleeve. This is a job of its own because a faulty OpenGL takes the process down."""

import os
import tempfile
from pathlib import Path

from hydrospindle.postprocess.sleeve_picture import render_sleeve


def run(magnification: float, field: Path, picture: Path) -> None:
    """Write the picture of the deformed, stress-coloured sleeve."""
    # Mesa crashes without this folder. A cluster's job inherits one that only the login node has,
    # and if none is named, two jobs race to make the same.
    with tempfile.TemporaryDirectory() as own:
        os.environ["XDG_RUNTIME_DIR"] = own
        render_sleeve(field, magnification, picture)
