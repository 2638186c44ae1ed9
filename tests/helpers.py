"""Studies for tests, and ways to solve them."""

import copy
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.gap import GapFunction
from hydrospindle.postprocess.point_row import point_row
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.reynolds import Film
from hydrospindle.solvers.film.space import FilmSpace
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
PLAIN = {"recesses": None, "supply": None, "grooves": None}


def study_text(**changes):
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
    lubricant = {"viscosity": f"{VISCOSITY} Pa*s", "density": "870 kg/m^3"}
    study = {"format": 1, "name": "test", "lubricant": lubricant, "bearings": {"front": bearing}}
    return yaml.safe_dump(study, sort_keys=False, allow_unicode=True)


def open_bearing(text):
    """The study's one bearing: its section, its film and its gap function."""
    study = parse_study(text)
    (section,) = study.bearings.values()
    bearing = section.bearing(study.lubricant.oil)
    mesh = mesh_film(bearing.layout, refinement=section.refinement)
    clearance = section.radial_clearance
    gap = GapFunction(bearing.layout, clearance, bearing.first_pad_at, section.form_errors)
    return section, Film(bearing, FilmSpace(bearing.layout, mesh)), gap


def solve(**changes):
    """The rows of points.csv for `study_text(**changes)`, solved in this process."""
    section, film, gap = open_bearing(study_text(**changes))
    rows = []
    for point in section.all_points:
        journal = Journal(film, gap, point.closure, point.tilt)
        rows.append(point_row(point, journal, solve_point(journal, point)))
    return pd.DataFrame(rows)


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
