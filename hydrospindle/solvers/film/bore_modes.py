"""The pads' modes on the film's mesh.

Grooves part the pads' films, so one solution gives the response of all pads to one mode.
"""

import numpy as np
from scipy import sparse

from hydrospindle.model.arrays import Complex, Flags, Floats
from hydrospindle.model.gap import angle_in_pad, pad_of
from hydrospindle.model.pad_modes import MODES, land_modes
from hydrospindle.solvers.film.film import Film, Modes
from hydrospindle.solvers.film.state import FilmState


class BoreModes:
    """A movement of the bore is the outward amount of each mode, pad after pad.

    Attributes:
        modes: The journal's four, then those of a pad, repeated on every pad.
        on_lands: Takes a movement to the opening of the gap at the quadrature points.
        at_probes: The same at the film's probes.
    """

    def __init__(self, film: Film) -> None:
        self._film, space, layout = film, film.space, film.bearing.layout
        self.on_lands, values = self._at(film.phi, film.z, space.on_land)
        self.at_probes = self.opening_at(*film.sample_points)
        self.modes = Modes.of(space, np.vstack([film.modes, -values.T]))
        self._loads = (self.on_lands.T * space.area).tocsr()
        pads = pad_of(layout, space.nodes[:, 0] / layout.radius)
        of_unknown = (space.to_nodes.T @ pads) / space.to_nodes.sum(axis=0)
        self._unknowns = [np.flatnonzero(of_unknown == pad) for pad in range(layout.pads)]

    def opening_at(self, phi: Floats, z: Floats) -> sparse.csr_array:
        """Takes a movement to the opening of the gap at these places on the lands."""
        return self._at(phi, z, np.ones(len(z), dtype=bool))[0]

    def loads(self, state: FilmState) -> Floats:
        """The film's force on each mode, a row for each pad."""
        return (self._loads @ state.acting_pressure).reshape(-1, MODES)

    def coefficients(self, force_map: Floats, response: Complex) -> Complex:
        """The matrix of a response to `modes`, for the journal's four and the bore's movement."""
        whole = np.zeros((4 + MODES * len(self._unknowns),) * 2, dtype=response.dtype)
        for pad, unknowns in enumerate(self._unknowns):
            places = np.r_[:4, 4 + MODES * pad : 4 + MODES * (pad + 1)]
            whole[np.ix_(places, places)] += force_map[unknowns].T @ response[unknowns]
        return whole

    def _at(self, phi: Floats, z: Floats, on_land: Flags) -> tuple[sparse.csr_array, Floats]:
        layout, turned = self._film.bearing.layout, phi - self._film.bearing.first_pad_at
        values = land_modes(layout, angle_in_pad(layout, turned), z) * on_land[:, None]
        values[:, -1] = ~on_land
        columns = MODES * pad_of(layout, turned)[:, None] + np.arange(MODES)
        parts = values.flatten(), columns.ravel(), MODES * np.arange(len(z) + 1)
        matrix = sparse.csr_array(parts, shape=(len(z), MODES * layout.pads))
        matrix.eliminate_zeros()
        return matrix, values
