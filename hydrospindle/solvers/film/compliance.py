"""The adjusted sleeve as the film sees it: a wall that gives way, and whose pads can lift off.

At each patch of a band, either the force or the gap is zero. The equations are solved once for
the patches that adjustment has left pressed, so a load only involves those that change sides.
"""

import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from hydrospindle.model.arrays import Complex, Flags, Floats
from hydrospindle.model.condensed import AdjustedSleeve, von_mises
from hydrospindle.model.gap import angle_in_pad, pad_of
from hydrospindle.model.lands import MODES, land_modes
from hydrospindle.solvers.complementarity import solve_complementarity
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
        self.modes = Modes.of(space, np.vstack([film.motions.values, -values.T]))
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


class SleeveCompliance:
    """The sleeve at one closure. Its movement counts from the adjusted shape.

    Attributes:
        size: The number of the bore's modes.
    """

    def __init__(self, sleeve: AdjustedSleeve, closure: float, modes: BoreModes) -> None:
        self.sleeve, self.modes = sleeve, modes
        self.row = row = int(np.abs(sleeve.closures - closure).argmin())
        if not np.isclose(sleeve.closures[row], closure, rtol=1e-6, atol=1e-10):
            raise ValueError(
                f"the sleeve was solved at closures {sleeve.closures} m, not {closure}"
            )
        self.count = count = len(sleeve.per_strain)
        self.size = len(sleeve.compliance) - count
        self.pressed: Flags = sleeve.loads[row, :count] > 0
        self.margin = np.where(self.pressed, sleeve.loads[row, :count], sleeve.gaps[row])
        self.mismatch = 0.0

        # Exchange force and gap at the pressed patches. The last column is for thermal strain.
        matrix = np.column_stack([sleeve.compliance, np.pad(sleeve.per_strain, (0, self.size))])
        held = np.flatnonzero(self.pressed)
        stiffness = linalg.inv(matrix[np.ix_(held, held)]) if len(held) else np.zeros((0, 0))
        forces = -stiffness @ matrix[held]
        forces[:, held] = stiffness
        through, matrix[:, held] = matrix[:, held], 0
        self.exchanged: Floats = matrix + through @ forces
        self.exchanged[held] = forces
        self.among_patches = np.asfortranarray(self.exchanged[:count, :count])

    def grown(self, mismatch: float) -> "SleeveCompliance":
        """The same, once the sleeve has outgrown its seat by this strain."""
        wall = copy.copy(self)
        vars(wall).pop("at_rest", None)
        wall.mismatch = mismatch
        return wall

    @cached_property
    def at_rest(self) -> Floats:
        """The movement under the loads of the adjustment, which only thermal growth brings."""
        return self.under(self.sleeve.loads[self.row, self.count :]).movement

    def under(self, loads: Floats, near: "LoadedSleeve | None" = None) -> "LoadedSleeve":
        """The wall under these loads on its modes."""
        count, matrix = self.count, self.exchanged
        change = np.append(loads - self.sleeve.loads[self.row, count:], self.mismatch)
        free = matrix[:, count:] @ change
        guess = near.switched if near else np.zeros(count, dtype=bool)
        amounts, switched = solve_complementarity(
            self.among_patches, self.margin + free[:count], guess
        )
        movement = free[count:] + matrix[count:, :count] @ amounts
        return LoadedSleeve(self, change[:-1], free[:count], amounts, switched, movement)


@dataclass(frozen=True)
class LoadedSleeve:
    """A wall under load.

    Attributes:
        change: Of the loads on its modes, from those of the adjustment.
        switched: The patches that have lifted or landed since then.
        amounts: Their gaps or forces.
    """

    wall: SleeveCompliance
    change: Floats
    free: Floats
    amounts: Floats
    switched: Flags
    movement: Floats

    @cached_property
    def compliance(self) -> Floats:
        """The slope of the movement by the loads."""
        matrix, count, on = self.wall.exchanged, self.wall.count, np.flatnonzero(self.switched)
        released = np.linalg.solve(matrix[np.ix_(on, on)], matrix[on, count:-1])
        return matrix[count:, count:-1] - matrix[count:, on] @ released

    @cached_property
    def band_forces(self) -> Floats:
        """The contact force on each band (in columns) of each pad."""
        contacts = self.wall.sleeve.contacts
        forces = np.zeros((contacts.cell.max() // 2 + 1, contacts.band.max() + 1))
        np.add.at(forces, (contacts.cell // 2, contacts.band), self.forces)
        return forces

    @property
    def lifts_off(self) -> bool:
        """Whether a band of some pad has wholly left its seat."""
        return bool((self.band_forces == 0).any())

    @property
    def nut_force(self) -> float:
        """The pull on the thread."""
        sleeve = self.wall.sleeve
        return float(sleeve.nut_force[self.wall.row] + sleeve.axial @ self._load_change)

    @property
    def peak_stress(self) -> float:
        """The adjusted peak, plus what the load adds to that of the highly stressed nodes."""
        sleeve, row = self.wall.sleeve, self.wall.row
        added = sleeve.stress @ self._load_change.astype(np.float32)
        before, after = (
            von_mises((sleeve.stresses[row] + more).reshape(-1, 6)).max(initial=0)
            for more in (0, added)
        )
        return float(sleeve.peak_stress[row] + after - before)

    @cached_property
    def forces(self) -> Floats:
        """The contact force on each patch."""
        wall = self.wall
        kept = np.maximum(wall.margin + self.free + wall.among_patches @ self.amounts, 0)
        return np.where(wall.pressed, kept * ~self.switched, self.amounts)

    @property
    def _load_change(self) -> Floats:
        wall = self.wall
        return np.append(self.forces - wall.sleeve.loads[wall.row, : wall.count], self.change)
