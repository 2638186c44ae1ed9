"""The adjusted sleeve as the film sees it: a bore that deflects, and whose pads can lift off.

At each patch of a contact band, either the force or the separation from the seat is zero. The
equations are solved once for the patches that the adjustment has left in contact, so a load only
involves the patches that lift or land.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from hydrospindle.model.arrays import Complex, Flags, Floats
from hydrospindle.model.condensed import AdjustedSleeve, von_mises
from hydrospindle.model.gap import angle_in_pad, pad_of
from hydrospindle.model.lands import MODES, land_modes
from hydrospindle.solvers.complementarity import solve_complementarity
from hydrospindle.solvers.film.film import Film, Modes
from hydrospindle.solvers.film.state import FilmState

_KEPT_OPENINGS = 4


class BoreModes:
    """The pads' modes of deflection on the film's mesh.

    A movement of the bore is a vector of the modes' outward amplitudes in m, pad after pad.
    Grooves separate the pads' films, so one solution gives the response of all pads to one mode.

    Attributes:
        modes: The shaft's motions, followed by the modes of a pad repeated on every pad.
        on_lands: The matrix from a movement to the widening of the gap at the quadrature points.
        at_samples: The matrix from a movement to the widening at the film's sample points.
    """

    def __init__(self, film: Film) -> None:
        space, layout = film.space, film.bearing.layout.as_pads
        assert layout is not None
        self._layout, self._first_pad_at = layout, film.bearing.first_pad_at
        self._motions, self._openings = len(film.surface.motions), dict[bytes, sparse.csr_array]()
        self.on_lands, values = self._evaluate(film.phi, film.z, space.on_land)
        self.at_samples = self.opening_at(*film.sample_points)
        self.modes = Modes.of(space, np.vstack([film.motions.values, -values.T]))
        self._loads = (self.on_lands.T * space.area).tocsr()
        self._loads_of_unknowns = self._loads @ space.value
        pads = space.mean_per_unknown(pad_of(layout, space.nodes[:, 0] / film.surface.radius))
        self._unknowns_of_pads = [np.flatnonzero(pads == pad) for pad in range(layout.pads)]

    @classmethod
    def of(cls, film: Film) -> "BoreModes":
        """Return a film's modes, which the films on its mesh share whatever their supply."""
        kept, key = film.space.kept, ("bore modes", film.bearing.first_pad_at)
        if key not in kept:
            kept[key] = cls(film)
        return kept[key]

    def opening_at(self, phi: Floats, z: Floats) -> sparse.csr_array:
        """Return the matrix from a movement to the widening of the gap at places on the lands."""
        # Every point that is checked or drawn asks for the same few sets of places.
        if (key := np.array([phi, z]).tobytes()) not in self._openings:
            if len(self._openings) >= _KEPT_OPENINGS:
                self._openings.clear()
            self._openings[key] = self._evaluate(phi, z, np.ones(len(z), dtype=bool))[0]
        return self._openings[key]

    def loads(self, state: FilmState) -> Floats:
        """Return the film's force on each mode, in N, with a row for each pad."""
        if state.rims or state.film.bearing.clips:
            return (self._loads @ state.acting_pressure).reshape(-1, MODES)
        return (self._loads_of_unknowns @ state.pressure).reshape(-1, MODES)

    def coefficients(self, force_map: Floats, response: Complex) -> Complex:
        """Return the matrix of a response to `modes`, for the shaft's motions and every pad's."""
        motions = self._motions
        size = motions + self.on_lands.shape[1]
        whole = np.zeros((size, size), dtype=response.dtype)
        for pad, unknowns in enumerate(self._unknowns_of_pads):
            places = np.r_[:motions, motions + MODES * pad + np.arange(MODES)]
            whole[np.ix_(places, places)] += force_map[unknowns].T @ response[unknowns]
        return whole

    def _evaluate(self, phi: Floats, z: Floats, on_land: Flags) -> tuple[sparse.csr_array, Floats]:
        """Return the modes' values with columns for every pad, and with all pads' laid together."""
        layout, from_first_pad = self._layout, phi - self._first_pad_at
        values = land_modes(layout, angle_in_pad(layout, from_first_pad), z) * on_land[:, None]
        values[:, -1] = ~on_land
        columns = MODES * pad_of(layout, from_first_pad)[:, None] + np.arange(MODES)
        parts = values.flatten(), columns.ravel(), MODES * np.arange(len(z) + 1)
        matrix = sparse.csr_array(parts, shape=(len(z), MODES * layout.pads))
        matrix.eliminate_zeros()
        return matrix, values


@dataclass(frozen=True, eq=False)
class SleeveCompliance:
    """The elastic sleeve at one closure. Its movement is measured from the adjusted shape.

    Attributes:
        row: The index of this closure in the sleeve's arrays.
        in_contact: Whether the adjustment has left each patch pressed against the seat.
        margin: Each patch's force in N if it is in contact, and otherwise its separation in m.
        matrix: The compliance of the patches and then the bore's modes, with force and separation
            exchanged at the patches in contact. Its last column is the response to thermal strain.
        mismatch: The thermal strain by which the sleeve has outgrown its seat.
    """

    sleeve: AdjustedSleeve
    modes: BoreModes
    row: int
    in_contact: Flags
    margin: Floats
    matrix: Floats
    mismatch: float = 0.0
    _last_tangent: dict[bytes, Floats] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, sleeve: AdjustedSleeve, closure: float, modes: BoreModes) -> Self:
        """Return the compliance at a closure, in m, at which the sleeve was solved."""
        closures, patches = sleeve.closures, len(sleeve.per_strain)
        row = int(np.abs(closures - closure).argmin())
        if not np.isclose(closures[row], closure, rtol=1e-6, atol=1e-10):
            raise ValueError(f"the sleeve was solved at closures {closures} m, not {closure}")
        in_contact = sleeve.loads[row, :patches] > 0
        margin = np.where(in_contact, sleeve.loads[row, :patches], sleeve.gaps[row])

        per_strain = np.pad(sleeve.per_strain, (0, len(sleeve.compliance) - patches))
        matrix = np.column_stack([sleeve.compliance, per_strain])
        held = np.flatnonzero(in_contact)
        moved = -matrix[held]
        moved[:, held] = np.eye(len(held))
        # The floating sleeve's drift is ten million times its elastic compliance, and must cancel
        # below. A product with the inverse would leave its rounding error in the deflection.
        forces = np.linalg.solve(matrix[np.ix_(held, held)], moved)
        per_force = matrix[:, held]
        matrix[:, held] = 0
        matrix += per_force @ forces
        matrix[held] = forces
        return cls(sleeve, modes, row, in_contact, margin, np.asfortranarray(matrix))

    def with_mismatch(self, mismatch: float) -> Self:
        """Return the compliance of the sleeve once it has outgrown its seat by this strain."""
        return replace(self, mismatch=mismatch)

    @cached_property
    def at_rest(self) -> Floats:
        """Return the movement under the loads of the adjustment, which is due to growth alone."""
        return self.under(self.sleeve.loads[self.row, len(self.margin) :]).movement

    def under(self, loads: Floats, initial_guess: "LoadedSleeve | None" = None) -> "LoadedSleeve":
        """Return the sleeve under these loads on the bore's modes, in N."""
        patches = len(self.margin)
        change = loads - self.sleeve.loads[self.row, patches:]
        linear = self.matrix[:, patches:] @ np.append(change, self.mismatch)
        margin = self.margin + linear[:patches]
        guess = initial_guess.switched if initial_guess else np.zeros(patches, dtype=bool)
        amounts, switched = solve_complementarity(self.matrix[:patches, :patches], margin, guess)
        linear += self.matrix[:, np.flatnonzero(switched)] @ amounts[switched]
        margin = self.margin + linear[:patches]
        return LoadedSleeve(self, change, margin, amounts, switched, linear[patches:])

    def tangent(self, switched: Flags) -> Floats:
        """Return the movement's derivative by the loads, in m/N, with these patches switched."""
        if (key := switched.tobytes()) not in self._last_tangent:
            matrix, patches, used = self.matrix, len(switched), np.flatnonzero(switched)
            columns = matrix[:, used]
            released = np.linalg.solve(columns[used], matrix[used, patches:-1])
            self._last_tangent.clear()
            self._last_tangent[key] = matrix[patches:, patches:-1] - columns[patches:] @ released
        return self._last_tangent[key]


@dataclass(frozen=True)
class LoadedSleeve:
    """The sleeve under the film's pressure.

    Attributes:
        load_change: The loads on the bore's modes less those of the adjustment, in N.
        margin: The margin of each patch that has neither lifted nor landed.
        amounts: The separation of each lifted patch, in m, and the force on each landed one, in N.
        switched: Whether each patch has lifted or landed since the adjustment.
        movement: The outward amplitude of each of the bore's modes, in m.
    """

    compliance: SleeveCompliance
    load_change: Floats
    margin: Floats
    amounts: Floats
    switched: Flags
    movement: Floats

    @cached_property
    def tangent_compliance(self) -> Floats:
        """Return the derivative of the movement by the loads, in m/N."""
        return self.compliance.tangent(self.switched)

    @cached_property
    def forces(self) -> Floats:
        """Return the contact force on each patch, in N."""
        pressing = np.maximum(self.margin, 0) * ~self.switched
        return np.where(self.compliance.in_contact, pressing, self.amounts)

    @cached_property
    def band_forces(self) -> Floats:
        """Return the contact forces in N, with a row for each pad and a column for each band."""
        contacts = self.compliance.sleeve.contacts
        forces = np.zeros((contacts.cell.max() // 2 + 1, contacts.band.max() + 1))
        np.add.at(forces, (contacts.cell // 2, contacts.band), self.forces)
        return forces

    @property
    def lifts_off(self) -> bool:
        """Return whether a band of some pad has wholly left its seat."""
        return bool((self.band_forces == 0).any())

    @property
    def nut_force(self) -> float:
        """Return the axial force on the adjusting thread, in N."""
        sleeve = self.compliance.sleeve
        return float(sleeve.nut_force[self.compliance.row] + sleeve.axial @ self.all_load_changes)

    @cached_property
    def all_load_changes(self) -> Floats:
        """Return the change since the adjustment of the loads on patches and then modes, in N."""
        adjusted = self.compliance.sleeve.loads[self.compliance.row, : len(self.forces)]
        return np.append(self.forces - adjusted, self.load_change)


def peak_stresses(seatings: Sequence[LoadedSleeve]) -> Floats:
    """Return the adjustment's peak stress plus the rise at highly stressed nodes, in Pa."""
    sleeve, rows = seatings[0].compliance.sleeve, [each.compliance.row for each in seatings]
    changes = np.array([each.all_load_changes for each in seatings], dtype=np.float32)
    adjusted = sleeve.stresses[rows]
    before, after = (
        von_mises(each.reshape(-1, 6)).reshape(len(rows), each.shape[1] // 6).max(axis=1, initial=0)
        for each in (adjusted, adjusted + changes @ sleeve.stress.T)
    )
    return sleeve.peak_stress[rows] + after - before
