"""The `hydrospindle` command. Exit codes: 0 done, 2 bad input, 1 anything else."""

import os
import subprocess
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from hydrospindle import __version__
from hydrospindle.pipeline.locations import EXAMPLES, SNAKEFILE

if TYPE_CHECKING:
    from hydrospindle.study.load import StudyFile

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
_Study = Annotated[Path, typer.Argument(help="A study file, or a folder of them.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"hydrospindle {__version__}")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_show_version)
    ] = False,
) -> None:
    """Adjustable hydrostatic spindle bearings, from a study file to a report."""


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def run(
    context: typer.Context,
    study: _Study,
    out: Annotated[Path, typer.Option(help="Stands for results/.")] = Path("results"),
) -> None:
    """Solve a study and write its report. Any further flags go to Snakemake."""
    from hydrospindle.pipeline.plan import STUDY_VARIABLE

    studies = _load(study)
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        _refuse(f"{out}: --out: cannot be made a folder: {error.strerror}")
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(SNAKEFILE), "--cores", "all"]
    command += ["--directory", str(out.resolve()), *context.args]
    # dolfinx compiles forms with the environment's own compiler, which it looks for on PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    environment = os.environ | {STUDY_VARIABLE: str(study.resolve()), "PATH": path}
    reports = [out / loaded.study.name / "report.html" for loaded in studies]
    before = [_written_at(report) for report in reports]
    code = subprocess.run(command, env=environment, check=False).returncode
    if code:
        raise typer.Exit(2 if code == 2 else 1)
    for report, earlier in zip(reports, before, strict=True):
        if _written_at(report) not in (None, earlier):
            print(f"Report: {report}")


@app.command()
def check(study: _Study) -> None:
    """Validate a study and print its derived sizes. Nothing is solved."""
    from hydrospindle.study.sizes import bearing_sizes, sleeve_sizes

    console = Console(highlight=False)
    for loaded in _load(study):
        for name, section in loaded.study.bearings.items():
            parts = {
                "bearing": bearing_sizes(section, loaded.study.lubricant.oil),
                "sleeve of": sleeve_sizes(section),
            }
            for part, rows in parts.items():
                table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
                for row in rows:
                    table.add_row(*map(Text, row))
                if rows:
                    console.print(Text(f"{loaded.study.name}: {part} {name}", "bold"), table, "")
        print(f"{loaded.path} is valid.")


@app.command()
def init(folder: Annotated[Path, typer.Argument(help="Made if it does not exist.")]) -> None:
    """Write a commented study to start from, with the schema for your editor."""
    study, schema = folder / "study.yaml", folder / "study.schema.json"
    if study.exists():
        _refuse(f"{study}: already exists; it was left as it is")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with study.open("xb") as file:
            file.write((Path(__file__).with_name("study") / "starter.yaml").read_bytes())
        if not schema.exists():
            schema.write_bytes((EXAMPLES / schema.name).read_bytes())
    except OSError as error:
        _refuse(f"{error.filename or folder}: cannot be written: {error.strerror}")
    print(f"Wrote {study}. Edit it, then give it to `hydrospindle check` and `hydrospindle run`.")


def _load(path: Path) -> list["StudyFile"]:
    from hydrospindle.study.errors import StudyError
    from hydrospindle.study.load import load_studies

    try:
        return load_studies(path)
    except StudyError as error:
        _refuse(str(error))


def _written_at(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None


def _refuse(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(2)
