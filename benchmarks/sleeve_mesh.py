"""How the default sleeve's results change with its mesh, at a closure of 20 um."""

import contextlib
import io
import tempfile
from pathlib import Path

import numpy as np
from measure import ROOT

from hydrospindle.jobs import solve_sleeve
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.pipeline.settings import bearing_jobs
from hydrospindle.postprocess.sleeve import fit_sleeve_terms
from hydrospindle.study.load import load_studies

study = load_studies(ROOT / "configs" / "grinder.yaml")[0].study
jobs = dict(bearing_jobs(study.bearings["front"], study))
results = {}
with tempfile.TemporaryDirectory() as temporary, contextlib.redirect_stdout(io.StringIO()):
    mesh, solution = Path(temporary, "sleeve.msh"), Path(temporary, "sleeve.npz")
    for refinement in (0.5, 0.7, 1.0, 1.4, 1.8):
        mesh_sleeve(jobs["mesh_sleeve"]["geometry"], mesh, refinement)
        solve_sleeve.run(
            **jobs["solve_sleeve"] | {"closures": [20e-6]}, mesh=mesh, solution=solution
        )
        results[refinement] = dict(np.load(solution))

finest = results[max(results)]
print("refinement  unknowns  draw, um  stress, MPa  bore against the finest, um")
for refinement, raw in results.items():
    shape = fit_sleeve_terms(raw)[0].shape(finest["land_across"], finest["land_along"])
    error = np.abs(shape - finest["land_movement"][0]).max()
    print(
        f"{refinement:10}{raw['nodes'].size:10}{raw['draw'][0] * 1e6:10.2f}"
        f"{raw['stress'][0] / 1e6:13.1f}{error * 1e6:10.3f}"
    )
