"""Run a measurement command in this process."""

import json

from typer.testing import CliRunner

from hydrospindle.cli import app


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def answer(*arguments):
    """Its JSON. Its plain output must work too."""
    for flags in ([], ["--json"]):
        done = invoke(*arguments, *flags)
        assert done.exit_code == 0, (done.output, done.exception)
    return json.loads(done.stdout)


def write(path, columns):
    rows = zip(*columns.values(), strict=True)
    path.write_text("\n".join(",".join(map(str, row)) for row in (columns, *rows)))
    return path
