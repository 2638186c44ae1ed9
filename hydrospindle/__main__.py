"""`python -m hydrospindle` is the `hydrospindle` command."""

from hydrospindle.cli import app

app(prog_name="hydrospindle")
