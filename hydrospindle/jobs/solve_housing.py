"""Condense an elastic housing."""

from dataclasses import replace
from pathlib import Path

from hydrospindle.jobs.stored import fetch, store
from hydrospindle.meshing.rings import mesh_housing
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.designs import Housing
from hydrospindle.solvers.sleeve.condense import housing_compliance


def run(housing: Housing, refinement: float, condensed: Path, housed: Path) -> None:
    """Write the response of sleeve and housing together."""
    sleeve = fetch(CondensedSleeve, condensed)
    solid = mesh_housing(sleeve.layout, sleeve.cones, housing.outer_diameter, refinement)
    added, response = (
        housing_compliance(solid, housing.material, sleeve, refinement),
        sleeve.response,
    )
    response[: len(added), : len(added)] += added
    store(replace(sleeve, response=response), housed)
