"""The displacement and stress of the whole meshed body, from its stored fields."""

from functools import cached_property

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh
from hydrospindle.solvers.sleeve.stress import Stresses


class Body:
    """A sleeve or a bush, under loads that are alike in all cells if the cells are."""

    def __init__(
        self, sleeve: CondensedSleeve, solid: SolidMesh, material: Material, fields: Floats
    ) -> None:
        self.solid, self._material = solid, material
        self._to_fields, self._fields = sleeve.to_fields, fields

    def displacement(self, loads: Floats) -> Floats:
        """Return u_x, u_y and u_z of each node in turn, in m, with the thread held still."""
        amounts, total = self._to_fields @ loads, np.zeros(self._fields.shape[1])
        for field in np.flatnonzero(amounts):
            total += amounts[field] * self._fields[field]
        return total

    @cached_property
    def stress(self) -> Stresses:
        """The operator from a displacement in m to the six stresses at each node, in Pa."""
        return Stresses(self.solid, self._material)
