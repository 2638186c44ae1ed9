"""The `hydrospindle` command. Exit codes: 0 done, 2 bad input, 1 anything else."""

import os
import re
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

    if str(study).startswith("-"):
        _refuse(f"{study}: give the study first, and Snakemake's flags after it")
    _check_flags(context.args)
    _load(study)
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        _refuse(f"{out}: --out: cannot be made a folder: {error.strerror}")
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(SNAKEFILE), "--cores", "all"]
    command += ["--directory", str(out.resolve()), *context.args]
    # dolfinx compiles forms with the environment's own compiler, which it looks for on PATH.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    environment = os.environ | {STUDY_VARIABLE: str(study.resolve()), "PATH": path}
    code = subprocess.run(command, env=environment, check=False).returncode
    raise typer.Exit(code if code in (0, 2) else 1)


@app.command()
def check(study: _Study) -> None:
    """Validate a study and print its derived sizes. Nothing is solved."""
    from hydrospindle.study import sizes
    from hydrospindle.study.sleeve_sizes import sleeve_sizes

    console = Console(highlight=False)
    for loaded in _load(study, with_files=True):
        parts = {"lubricant": sizes.lubricant_sizes(loaded.study.lubricant)}
        for name, section in loaded.study.bearings.items():
            parts[f"bearing {name}"] = sizes.bearing_sizes(section)
            parts[f"sleeve of {name}"] = sleeve_sizes(section)
        for name, thrust in loaded.study.thrust_bearings.items():
            parts[f"thrust bearing {name}"] = sizes.thrust_sizes(thrust)
        for part, rows in parts.items():
            table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
            for row in rows:
                table.add_row(*map(Text, row))
            if rows:
                console.print(Text(f"{loaded.study.name}: {part}", "bold"), table, "")
        print(f"{loaded.path} is valid.")


@app.command()
def init(folder: Annotated[Path, typer.Argument(help="Made if it does not exist.")]) -> None:
    """Write a commented study to start from, with the schema for your editor."""
    study, schema = folder / "study.yaml", folder / "study.schema.json"
    if study.exists():
        _refuse(f"{study}: already exists; it was left as it is")
    text = (Path(__file__).with_name("study") / "starter.yaml").read_text(encoding="utf-8")
    name = re.sub(r"\W+", "-", folder.resolve().name)[:60].strip("-") or "my-spindle"
    name = f'"{name}"' if name.lower() == "null" else name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with study.open("x", encoding="utf-8") as file:
            file.write(text.replace("name: my-spindle", f"name: {name}".ljust(16)))
        if not schema.exists():
            schema.write_bytes((EXAMPLES / schema.name).read_bytes())
    except OSError as error:
        _refuse(f"{error.filename or folder}: cannot be written: {error.strerror}")
    print(f"Wrote {study}. Edit it, then give it to `hydrospindle check` and `hydrospindle run`.")


def _load(path: Path, with_files: bool = False) -> list["StudyFile"]:
    from hydrospindle.pipeline.own_files import check_own_sleeve
    from hydrospindle.study.errors import StudyError
    from hydrospindle.study.load import load_studies

    try:
        studies = load_studies(path)
        for loaded in studies if with_files else ():
            for bearing in loaded.study.bearings:
                check_own_sleeve(loaded, bearing)
        return studies
    except StudyError as error:
        _refuse(str(error))


def _check_flags(flags: list[str]) -> None:
    if not flags:
        return
    from snakemake.cli import get_argument_parser
    from snakemake.exceptions import CliException

    parser = get_argument_parser()
    parser.error = lambda message: _refuse(f"Snakemake's flags: {message}")
    try:
        parsed = parser.parse_args(flags)
    except CliException as error:
        _refuse(f"Snakemake's flags: {error}")
    for target in parsed.targets or ():
        if target.lower().endswith((".yaml", ".yml")):
            _refuse(f"{target}: run takes one study, or one folder of them")


def _refuse(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(2)
