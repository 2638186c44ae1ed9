"""Reduce a sleeve, and an elastic housing around it, to the few loads that can act on them."""

from dataclasses import replace

import numpy as np

from hydrospindle.meshing.rings import mesh_housing
from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.designs import Bush, Segments
from hydrospindle.model.solid import SolidMesh
from hydrospindle.model.specs import CondensationSpec, HousingSpec
from hydrospindle.solvers import communicator
from hydrospindle.solvers.sleeve.condense import (
    condense_bush,
    condense_segments,
    condense_sleeve,
    housing_compliance,
)


def condense(
    spec: CondensationSpec, solid: SolidMesh | None, on_all_ranks: bool = False
) -> tuple[CondensedSleeve, Floats]:
    """Return a sleeve's linear response, and the displacement field of each of its unit loads.

    Rigid segments have no mesh and no fields. With `on_all_ranks`, the MPI ranks share the work,
    and the first gets the whole answer.
    """
    if isinstance(spec.body, Segments):
        return condense_segments(spec.body, spec.material, spec.refinement), np.zeros((0, 0))
    assert solid is not None
    comm = communicator(on_all_ranks)
    if isinstance(spec.body, Bush):
        return condense_bush(solid, spec.body, spec.material, spec.refinement, comm)
    return condense_sleeve(solid, spec.body, spec.material, spec.refinement, comm)


def add_housing(spec: HousingSpec, sleeve: CondensedSleeve) -> CondensedSleeve:
    """Return the response of a sleeve and its elastic housing together."""
    housing = spec.housing
    solid = mesh_housing(sleeve.layout, sleeve.cones, housing.outer_diameter, spec.refinement)
    added = housing_compliance(solid, housing.material, sleeve, spec.refinement)
    response = sleeve.response.copy()
    response[: len(added), : len(added)] += added
    return replace(sleeve, response=response)
