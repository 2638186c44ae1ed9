"""Studies for tests, and ways to solve them."""

import copy
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from hydrospindle.analysis.points import point_rows
from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.conditions import Conditions
from hydrospindle.solvers.film.film import Film, Running
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.film.sweep import solve_points
from hydrospindle.study.load import parse_study

ROOT = Path(__file__).parents[1]
VISCOSITY = 0.0108
AXES = ("x", "y", "tx", "ty")
FORCES = ["force_x", "force_y", "moment_tx", "moment_ty"]
FIVE_PADS = {
    "diameter": "100 mm",
    "length": "70 mm",
    "clearance": "40 um",
    "recesses": {
        "count": 5,
        "angle": "60 deg",
        "length": "56 mm",
        "depth": "2 mm",
        "first_at": "90 deg",
    },
    "grooves": {"angle": "4.5 deg"},
    "supply": {"pressure": "2 MPa", "restrictor": "capillary", "pressure_ratio": 0.5},
    "cavitation": "none",
    "points": {"speed": "1000 rpm", "load": {"x": "0 N", "y": "-1 kN"}},
}
VG10 = {"grade": "ISO VG 10", "temperature": "30 degC"}
PLAIN = {"recesses": None, "supply": None, "grooves": None}


def study_text(lubricant=None, accuracy=None, **changes):
    """The five-pad study, with keys of its bearing replaced: `a__b` is a.b, and None removes."""
    bearing = copy.deepcopy(FIVE_PADS)
    for path, value in changes.items():
        *parents, key = path.split("__")
        section = bearing
        for parent in parents:
            section = section[parent]
        section[key] = copy.deepcopy(value)
        if value is None:
            del section[key]
    lubricant = lubricant or {"viscosity": f"{VISCOSITY} Pa*s", "density": "870 kg/m^3"}
    study = {"format": 1, "name": "test", "lubricant": lubricant, "bearings": {"front": bearing}}
    study |= {"accuracy": accuracy} if accuracy else {}
    return yaml.safe_dump(study, sort_keys=False, allow_unicode=True)


def open_bearing(refinement=1.0, **changes):
    """The section, the film and the gap function of `study_text(**changes)`.

    With an `accuracy`, the mesh is that accuracy's, and solved rows are checked against its aim.
    """
    study = parse_study(study_text(**changes))
    (section,) = study.bearings.values()
    bearing = section.bearing(study.lubricant.oil)
    if accuracy := changes.get("accuracy"):
        bearing, refinement = replace(bearing, accuracy=accuracy), ACCURACIES[accuracy].film
    mesh = mesh_film(bearing.layout, refinement=refinement)
    errors = section.bore_errors.errors, section.journal_errors.errors
    gap = GapFunction(bearing.layout, section.radial_clearance, bearing.first_pad_at, *errors)
    if section.thermal_growth:
        gap = replace(gap, growth=section.thermal_growth.growth(bearing.oil))
    return section, Film(bearing, FilmSpace(bearing.layout, mesh)), gap


def solve_gap(film, gap, speed, gap_rate=None):
    """The film on any gap, given at its quadrature points."""
    running = Running(speed, film.bearing.oil.viscosity, film.restrictors(40e-6))
    return solve_film(film, gap, running, gap_rate)


def solve(reduce=True, **changes):
    """The rows of points.csv, solved in this process."""
    section, film, gap = open_bearing(**changes)
    points = section.all_points
    outcomes = solve_points(Bore(film, gap), points, reduce=reduce)
    return point_rows(Bore(film, gap), Conditions.of(points), outcomes)


def close(found, expected, share):
    """Whether every value is within this share of the largest expected one."""
    return np.abs(np.subtract(found, expected)).max() <= share * np.abs(expected).max()


def solve_one(**changes):
    (row,) = solve(**changes).to_dict("records")
    return pd.Series(row)


def vector(x, y, unit):
    return {"x": f"{x:.13g} {unit}", "y": f"{y:.13g} {unit}"}


def matrix(row, letter):
    return np.array([[row[f"{letter}_{a}{b}"] for b in AXES] for a in AXES], dtype=float)


def recess_pressures(row):
    return row.filter(like="recess_pressure_").to_numpy(dtype=float)


def command(module, *arguments, cwd=None, code=ROOT):
    """Run `python -m module` on the package in `code`, with stderr folded into stdout."""
    return subprocess.run(
        [sys.executable, "-m", module, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(code)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
        check=False,
    )
