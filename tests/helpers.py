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

from hydrospindle.analysis.build import build_bearing
from hydrospindle.analysis.points import solve_points
from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.specs import BearingSpec, FilmMeshSpec, FilmSpec
from hydrospindle.solvers.film.feeds import sized_restrictors
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.study.load import StudyFile
from hydrospindle.study.specs import bearing_spec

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


def make_model(refinement=1.0, **changes):
    """The section and the model of `study_text(**changes)`, in a bore without a sleeve.

    With an `accuracy`, the mesh is that accuracy's, and solved rows are checked against its aim.
    """
    loaded = StudyFile.read(Path("test.yaml"), study_text(**changes))
    spec, accuracy = bearing_spec(loaded, "front"), changes.get("accuracy")
    film = FilmSpec(
        replace(spec.film.bearing, accuracy=accuracy),
        FilmMeshSpec(
            spec.film.mesh.layout, 0, ACCURACIES[accuracy].film if accuracy else refinement
        ),
        spec.film.journal_order,
        has_thermal_growth=spec.film.has_thermal_growth,
    )
    bare = BearingSpec(film, replace(spec.gap, chuck=None), spec.measured)
    return loaded.study.bearings["front"], build_bearing(bare)


def make_film(refinement=1.0, **changes):
    """The section, the film and the gap function of that model."""
    section, model = make_model(refinement, **changes)
    return section, model.bore.film, model.gap


def solve_gap(film, gap, speed, gap_rate=None):
    """The film on any gap, given at its quadrature points."""
    running = FilmConditions(speed, film.bearing.oil.viscosity, sized_restrictors(film, 40e-6))
    return solve_film(film, gap, running, gap_rate)


def solve(reduce=True, **changes):
    """The rows of that model's points, with the columns of all its tables."""
    section, model = make_model(**changes)
    return solve_points(model, section.all_points, reduce=reduce).rows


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


def command(module, *arguments, cwd=None, code=ROOT, **variables):
    """Run `python -m module` on the package in `code`, with stderr folded into stdout."""
    return subprocess.run(
        [sys.executable, "-m", module, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(code)} | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
        check=False,
    )
