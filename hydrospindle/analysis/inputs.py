"""Find and check the files that a study names, before any job starts."""

import math
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pydantic_core import to_json

from hydrospindle.meshing.companions import files_read_with
from hydrospindle.metrology.reading.cells import LARGEST_FILE
from hydrospindle.metrology.reading.options import MeasurementError, naming
from hydrospindle.metrology.reading.placing import Placed, check_places, read_placed
from hydrospindle.metrology.reading.records import read_acceleration, read_probes
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.pipeline.locations import PACKAGE
from hydrospindle.study.errors import KeyPath
from hydrospindle.study.load import StudyFile

_LARGEST_MODEL = 500_000_000
_LONGEST_CHECK = 600  # s


def own_sleeve_path(loaded: StudyFile, bearing: str) -> Path | None:
    """Return the file of a bearing's own sleeve, if it has one."""
    design = loaded.study.bearings[bearing].design
    if not isinstance(design, OwnSleeve):
        return None
    return loaded.find(("bearings", bearing, "sleeve", "file"), design.file, _LARGEST_MODEL)


def measured_files(
    loaded: StudyFile, bearing: str, part: str
) -> list[tuple[KeyPath, Path, Placed]]:
    """Return the key, the path and the options of each file of a measured bore or journal."""
    errors, _ = loaded.study.bearings[bearing].measured[part]
    found = []
    for number, each in enumerate(errors.files):
        key: KeyPath = ("bearings", bearing, f"{part}_errors", "measured")
        key += (number, "file") if isinstance(errors.measured, list) else ("file",)
        how = Placed(each.options, each.mid_plane, each.keep_slots, each.slot_depth)
        found.append((key, loaded.find(key, each.file, LARGEST_FILE), how))
    return found


def record_files(loaded: StudyFile) -> dict[str, Path]:
    """Return the paths of the spindle's records, by their keys."""
    given = {key: getattr(loaded.study.spindle, key, None) for key in ("probes", "accelerometer")}
    return {
        key: loaded.find(("spindle", key, "file"), record.file, LARGEST_FILE)
        for key, record in given.items()
        if record
    }


def check_records(loaded: StudyFile) -> None:
    """Raise StudyError for a probe or accelerometer record that its job would refuse."""
    for name, path in record_files(loaded).items():
        from hydrospindle.metrology.records import by_angle, lowest_frequency  # slow to import

        section = getattr(loaded.study.spindle, name)
        with _blaming(loaded, ("spindle", name)), naming(path):
            table = read_table(path, section.dialect)
            if name == "probes":
                by_angle(read_probes(table, section.options))
            else:
                rate, values = read_acceleration(table, section.options)
                lowest_frequency(rate, len(values), section.lowest / math.tau)


@contextmanager
def _blaming(loaded: StudyFile, entry: KeyPath) -> Iterator[None]:
    """Turn a refused measurement into an error of the key at fault, within this entry."""
    try:
        yield
    except MeasurementError as error:
        raise loaded.error((*entry, error.key), error.for_study()) from None


def named_keys(loaded: StudyFile) -> dict[KeyPath, Path]:
    """Return every key that names a file, with that file's path."""
    paths: dict[KeyPath, Path] = {
        ("spindle", k, "file"): p for k, p in record_files(loaded).items()
    }
    for name, section in loaded.study.bearings.items():
        if sleeve := own_sleeve_path(loaded, name):
            paths["bearings", name, "sleeve", "file"] = sleeve
        for part in section.measured:
            paths |= {key: path for key, path, _ in measured_files(loaded, name, part)}
    return paths


def named_files(loaded: StudyFile) -> list[Path]:
    """Return every file that the study's keys name, then those that its meshes name, each once."""
    sleeves = filter(None, (own_sleeve_path(loaded, name) for name in loaded.study.bearings))
    companions = [file for sleeve in sleeves for file in files_read_with(sleeve)]
    return list(dict.fromkeys([*named_keys(loaded).values(), *companions]))


def kept_as(loaded: StudyFile) -> dict[Path, str]:
    """Return the relative path of each file's copy, such that the copied study can be run again."""
    paths = [*(layer.path.resolve() for layer in loaded.layers), *named_files(loaded)]
    top = os.path.commonpath([path.parent for path in paths])
    return {path: str(path.relative_to(top)) for path in paths}


def check_files(loaded: StudyFile, bearing: str) -> None:
    """Raise StudyError for a bearing's trace or sleeve that its job would refuse."""
    section = loaded.study.bearings[bearing]
    for part, (_, orders) in section.measured.items():
        from hydrospindle.analysis.form import analyse_placed  # slow to import

        traces = []
        for key, path, how in measured_files(loaded, bearing, part):
            with _blaming(loaded, key[:-1]):
                own = read_placed(path, how)
                for trace in own:
                    analyse_placed(trace, how, orders)
            traces += own
        try:
            check_places(traces, section.length, section.diameter / 2)
        except MeasurementError as error:
            raise loaded.error(key[:4], error.for_study()) from None
    _check_own_sleeve(loaded, bearing)


def _check_own_sleeve(loaded: StudyFile, bearing: str) -> None:
    """Check a user's sleeve in a process of its own, since a broken model can crash gmsh."""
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
