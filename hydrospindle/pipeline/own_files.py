"""Find and check the files that a study names, before any job starts."""

import os
import subprocess
import sys
from pathlib import Path

from pydantic_core import to_json

from hydrospindle.model.designs import OwnSleeve
from hydrospindle.pipeline.locations import PACKAGE
from hydrospindle.study.load import StudyFile

_LARGEST_MODEL = 500_000_000
_LONGEST_CHECK = 600  # s


def own_sleeve_path(loaded: StudyFile, bearing: str) -> Path | None:
    """The file of a bearing's own sleeve, if it has one."""
    design = loaded.study.bearings[bearing].design
    if not isinstance(design, OwnSleeve):
        return None
    return loaded.find(("bearings", bearing, "sleeve", "file"), design.file, _LARGEST_MODEL)


def named_files(loaded: StudyFile) -> list[Path]:
    """Every file that the study's keys name, each once."""
    paths = (own_sleeve_path(loaded, bearing) for bearing in loaded.study.bearings)
    return list(dict.fromkeys(filter(None, paths)))


def check_own_sleeve(loaded: StudyFile, bearing: str) -> None:
    """Raise StudyError if its file is unfit. A broken model can crash gmsh, hence the process."""
    path, design = own_sleeve_path(loaded, bearing), loaded.study.bearings[bearing].design
    if path is None:
        return
    command = [
        sys.executable,
        "-P",
        "-m",
        "hydrospindle.meshing.own",
        to_json(design).decode(),
        path,
    ]
    environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}
    try:
        done = subprocess.run(
            list(map(str, command)), capture_output=True, env=environment, timeout=_LONGEST_CHECK
        )
    except subprocess.TimeoutExpired:
        cause = f"could not be read in {_LONGEST_CHECK} s; simplify it"
    else:
        if not done.returncode:
            return
        last = "".join(done.stderr.decode(errors="replace").strip().splitlines()[-1:])
        cause = last if done.returncode == 2 else f"cannot be read: {last or 'it crashes gmsh'}"
    raise loaded.error(("bearings", bearing, "sleeve", "file"), f"{path.name}: {cause}")
