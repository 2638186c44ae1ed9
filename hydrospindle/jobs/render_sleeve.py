"""Picture the sleeve. This is a job of its own because a faulty OpenGL takes the process down."""

from pathlib import Path

from hydrospindle.postprocess.sleeve_picture import render_sleeve


def run(magnification: float, field: Path, picture: Path) -> None:
    """Write the picture of the deformed, stress-coloured sleeve."""
    render_sleeve(field, magnification, picture)
