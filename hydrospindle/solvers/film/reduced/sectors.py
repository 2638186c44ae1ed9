"""The equal sectors into which axial grooves split a film. A film without them is one sector."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.film_mesh import first_coincident
from hydrospindle.model.gap import angle_in_pad, pad_of
from hydrospindle.solvers.film.film import Film

# A cylinder's shaft has this many coordinates. Any modes of an elastic bore follow them.
MOTIONS = 4


@dataclass(frozen=True)
class Sectors:
    """A row for each sector. The same column means the same place in every sector.

    Attributes:
        unknowns: The sector's unknowns, with those of its recesses last.
        points: Its quadrature points outside the pools.
        turns: The matrix from the forces in the axes of sector 1 to the shaft's.
        recesses: The number of recesses in each sector.
    """

    unknowns: Ints
    points: Ints
    turns: Floats
    recesses: int

    @classmethod
    def of(cls, film: Film) -> Self:
        """Return a film's pads if grooves separate equal ones, and otherwise the whole film."""
        space, pads = film.space, film.bearing.layout.as_pads
        in_film, recesses = np.flatnonzero(space.in_film), film.bearing.layout.recess_count
        if pads is None or not film.bearing.layout.grooves:
            everything = np.arange(space.pattern.size)[None]
            return cls(everything, in_film[None], np.eye(MOTIONS)[None], recesses)

        def by_pad(places: Floats) -> Ints:
            angle, z = places.T / pads.radius
            twin = first_coincident(np.column_stack([angle_in_pad(pads, angle), z]), 1e-8)
            return np.lexsort((twin, pad_of(pads, angle))).reshape(pads.pads, -1)

        in_recesses = space.land_unknowns + np.arange(recesses)
        unknowns = np.column_stack([by_pad(space.land_places), in_recesses])
        points = in_film[by_pad(space.points[in_film])]
        motions = film.motions.values[:, points].transpose(1, 0, 2)
        return cls(unknowns, points, motions @ np.linalg.pinv(motions[0]), 1)

    def whole_force(self, forces: Floats) -> Floats:
        """Return the forces on the shaft and then on every pad's modes, from each sector's own."""
        on_shaft = np.matvec(self.turns, forces[..., :MOTIONS]).sum(axis=1)
        return np.hstack([on_shaft, forces[..., MOTIONS:].reshape(len(forces), -1)])

    def on_shaft(self, matrices: Floats) -> Floats:
        """Return the coefficients between the shaft's coordinates, from each sector's own."""
        count = min(MOTIONS, matrices.shape[-1])
        turns = self.turns[:, :count, :count]
        return (turns @ matrices[..., :count, :count] @ turns.mT).sum(axis=-3)

    def whole_matrix(self, matrices: Floats) -> Floats:
        """Return one point's coefficients for the shaft's coordinates and every pad's modes."""
        pads, modes = len(matrices), matrices.shape[-1] - MOTIONS
        whole = np.zeros((MOTIONS + pads * modes,) * 2)
        whole[:MOTIONS, :MOTIONS] = self.on_shaft(matrices)
        whole[:MOTIONS, MOTIONS:] = np.hstack(list(self.turns @ matrices[:, :MOTIONS, MOTIONS:]))
        whole[MOTIONS:, :MOTIONS] = np.vstack(list(matrices[:, MOTIONS:, :MOTIONS] @ self.turns.mT))
        for pad, own in enumerate(matrices):
            place = slice(MOTIONS + pad * modes, MOTIONS + (pad + 1) * modes)
            whole[place, place] = own[MOTIONS:, MOTIONS:]
        return whole
