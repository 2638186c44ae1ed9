"""Correct a sector's full film for a small cavity, with the equations of the nodes around it.

A cavity acts on the full film as a source of oil at its nodes. The pressure that such a source
causes is local. It is solved once for the centred gap, and scaled by the root of the conductance
at both nodes, which is exact if that root varies linearly between them.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse
from sksparse import cholmod

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.cavity import Lines, outline_leaks
from hydrospindle.solvers.film.reduced.sector_film import SectorFilm, SectorSolution
from hydrospindle.solvers.film.reduced.states import Gaps, States
from hydrospindle.solvers.film.solution import SMALL_CAVITY

_ITERATIONS = 30
_ROUND_OFF = 1e-9
# The zone around the negative pressures reaches this many nodes further along the motion.
_MARGIN = 3
# The negative pressures of a small cavity cover at most this fraction of the lands.
_WIDEST_DIP = 4 * SMALL_CAVITY


class Correction(NamedTuple):
    """What cavities add to full films, on the axes (point, sector).

    Attributes:
        inflow: The cavity's source, projected on the basis.
        stiffness: The change of the stiffness between the sector's modes.
        damping: The change of the damping.
        cavitated: The fraction of each point's lands that its cavities cover, or NaN if they are
            too large or were not found.
    """

    inflow: Floats
    stiffness: Floats
    damping: Floats
    cavitated: Floats


class _Influence:
    """The pressure at each node per source at another, in one gap. It is solved when needed."""

    def __init__(self, matrix: sparse.csr_array, conductance: Floats) -> None:
        self._scale = 1 / np.sqrt(matrix.diagonal())
        scaled = sparse.csc_array(matrix * self._scale * self._scale[:, None])
        self._factors = cholmod.cho_factor(scaled, order="amd", supernodal_mode="simplicial")
        self._scale *= np.sqrt(conductance)
        self._row, self._rows = np.full(len(conductance), -1), np.zeros((0, len(conductance)))

    def among(self, nodes: Ints, conductance: Floats) -> Floats:
        """Return the matrix among these nodes, in Pa s/m³, where they have this conductance."""
        if len(new := nodes[self._row[nodes] < 0]):
            sources = np.zeros((len(self._row), len(new)), order="F")
            sources[new, np.arange(len(new))] = 1
            self._row[new] = len(self._rows) + np.arange(len(new))
            self._rows = np.vstack([self._rows, self._factors.solve(sources).T])
        scale = self._scale[nodes] / np.sqrt(conductance)
        return self._rows[self._row[nodes][:, None], nodes] * scale * scale[:, None]


class LocalCavities:
    """The cavities of a sector's film. Its nodes are the sector's unknowns on the lands."""

    def __init__(self, bore: Bore, model: SectorFilm) -> None:
        film, space, sectors = model.film, model.film.space, model.sectors
        self._model, self._nodes = model, sectors.unknowns[0, : -sectors.recesses]
        points, self._area = sectors.points[0], space.unknown_area[self._nodes]
        self._all_area = space.unknown_area[: space.land_unknowns].sum()
        self._means = (
            space.value_t[self._nodes][:, points] * space.area[points] / self._area[:, None]
        )
        self._conductances = self._means @ (model.shapes * model.typical**3 / 12).T
        self._gaps, self._has_sleeve = (
            Gaps(bore, film.phi[points], film.z[points]),
            bool(bore.gap.sleeve),
        )
        self._dragged = model.dragged.T.copy()
        self._influence = lru_cache(16)(self._new_influence)

        self._transport, neighbours = {}, []
        for forward in (False, True):
            own = space.pattern.matrix(space.transport(forward))[self._nodes][:, self._nodes]
            own.eliminate_zeros()
            self._transport[forward] = _by_column(own.tocsc())
            neighbours.append(abs(own))
        self._neighbours = sparse.csr_array(neighbours[0] + neighbours[1])
        self._node_of = np.full(space.pattern.size + 1, -1)
        self._node_of[self._nodes] = np.arange(len(self._nodes))

    def correct(
        self, states: States, solution: SectorSolution, ruptures: Flags, displaced: Floats
    ) -> Correction:
        """Return the correction of the flagged films, given their amounts per displacement."""
        model, count = self._model, displaced.shape[-1]
        basis, recess_shapes = model.basis[: len(self._nodes)], solution.recess_shapes
        stiffness, damping = np.zeros((2, *displaced.shape[:2], count, count))
        inflow, cavitated = 0 * solution.amounts, np.zeros(len(states))
        for point in np.flatnonzero(ruptures).tolist():
            pressures = solution.amounts[point] @ basis.T
            dips = pressures < -_ROUND_OFF * pressures.max()
            if dips.sum(axis=0) @ self._area > _WIDEST_DIP * self._all_area:
                cavitated[point] = np.nan
                continue
            for at in ((point, sector) for sector in np.flatnonzero(dips.any(axis=1)).tolist()):
                nodes = self._around(dips[at[1]])
                responses = basis[nodes] @ np.hstack(
                    [displaced[at], solution.per_velocity[at], recess_shapes[at]]
                )
                found = self._in_sector(
                    states.closure[point], solution, at, nodes, pressures[at[1], nodes], responses
                )
                if found is None:
                    cavitated[point] = np.nan
                    break
                cavity, source, stiffness[at], damping[at] = found
                cavitated[point] += self._area[nodes] @ cavity / self._all_area
                inflow[at] = source @ basis[nodes]
        return Correction(inflow, stiffness, damping, cavitated)

    def _in_sector(
        self,
        closure: float,
        solution: SectorSolution,
        at: tuple[int, int],
        nodes: Ints,
        pressure: Floats,
        responses: Floats,
    ) -> tuple[Flags, Floats, Floats, Floats] | None:
        """Return one sector's cavity, its source, and its changes of stiffness and damping.

        `pressure` is the full film's at the zone's nodes. `responses` has that per displacement,
        per velocity and per pressure in each recess.
        """
        model, speed, count = self._model, float(solution.speed[at[0]]), len(self._model.modes)
        displaced, squeezed, from_recesses = np.hsplit(responses, [count, 2 * count])
        conductance = self._conductances[nodes] @ solution.conductance[at]
        influence = self._influence(closure if self._has_sleeve else 0.0).among(nodes, conductance)
        influence += from_recesses @ solution.recess_compliance[at] @ from_recesses.T
        zone = self._zone(nodes, influence, speed)
        if (found := zone.find_cavity(pressure)) is None:
            return None
        cavity, source = found
        demand = -speed * (self._dragged[nodes] @ solution.ratio[at])
        leaks = zone.leaks(cavity, demand - source, demand, conductance)
        # A mode that closes the gap lowers the conductance through which the source flows off.
        thickness = np.cbrt(12 * solution.viscosity[at[0]] * conductance)
        extra = model.load_vectors[nodes] * (3 * source / (zone.area * thickness))[:, None]
        by_displacement, by_velocity = zone.linearised(cavity, leaks, extra, displaced, squeezed)
        # The equations are symmetric, so the response to a velocity also gives a source's force.
        return cavity, source, squeezed.T @ by_displacement, squeezed.T @ by_velocity

    def _around(self, dip: Flags) -> Ints:
        """Return the nodes with a negative pressure, and those near them along the motion."""
        reached = dip.astype(float)
        for _ in range(_MARGIN):
            reached = self._neighbours @ reached
        return np.flatnonzero(reached)

    def _new_influence(self, closure: float) -> _Influence:
        conductance = self._gaps.centred(closure) ** 3 / 12
        lands = slice(len(self._nodes))
        return _Influence(self._model.matrix(conductance)[lands, lands], self._means @ conductance)

    def _zone(self, nodes: Ints, influence: Floats, speed: float) -> "_Zone":
        film, place = self._model.film, np.full(len(self._nodes) + 1, -1)
        place[nodes] = np.arange(len(nodes))
        conserving = film.bearing.cavitation == "mass_conserving" and speed != 0
        lines = []
        for forward in (speed > 0,) if conserving else (False, True):
            whole, unknowns = film.space.lines[forward], self._nodes[nodes]
            ahead = place[self._node_of[whole.ahead[unknowns]]]
            lines.append(Lines(ahead, whole.spacing[unknowns], whole.in_middle[unknowns]))
        inside = self._neighbours @ (place[:-1] < 0) == 0
        sources, storage = np.eye(len(nodes)), np.zeros(len(nodes))
        if conserving:
            rows, values = self._transport[speed > 0]
            sources = np.zeros((len(nodes) + 1, len(nodes)))
            sources[place[rows[nodes]], np.arange(len(nodes))[:, None]] = values[nodes]
            sources = sources[:-1]
            storage = self._area[nodes] / (abs(speed) * film.surface.radius / 2)
        return _Zone(influence, sources, storage, inside[nodes], self._area[nodes], lines)


def _by_column(matrix: sparse.csc_array) -> tuple[Ints, Floats]:
    """Return a row for each column of a matrix: its entries' rows, padded with -1, and values."""
    counts = np.diff(matrix.indptr)
    is_entry = np.arange(counts.max()) < counts[:, None]
    rows, values = np.full(is_entry.shape, -1), np.zeros(is_entry.shape)
    rows[is_entry], values[is_entry] = matrix.indices, matrix.data
    return rows, values


class _Zone(NamedTuple):
    """The nodes around one sector's cavity. The unknowns are those of `reynolds`.

    Attributes:
        influence: The pressure at each node per source at each.
        sources: The sources per unit of each node's unknown, if that lies in the cavity.
        storage: The void in m³ per unit of that unknown, which is zero unless mass is conserved.
        inside: Whether all the neighbours of a node belong to the zone.
        lines: The neighbours, in each direction in which the film can rupture.
    """

    influence: Floats
    sources: Floats
    storage: Floats
    inside: Flags
    area: Floats
    lines: list[Lines]

    def find_cavity(self, full_film: Floats) -> tuple[Flags, Floats] | None:
        """Return the cavity and its sources, or None if they do not settle within the zone."""
        effect, noise = self.influence @ self.sources, _ROUND_OFF * np.abs(full_film).max()
        cavity = full_film < 0.3 * full_film.min()
        for _ in range(_ITERATIONS):
            empty = np.flatnonzero(cavity)
            columns = effect[:, empty]
            missing = np.linalg.solve(columns[empty], -full_film[empty])
            slack = full_film + columns @ missing
            slack[empty] = missing * np.abs(effect[empty, empty])
            if not (wrong := slack < -noise).any():
                return (
                    (cavity, self.sources[:, empty] @ missing) if self.inside[empty].all() else None
                )
            cavity = cavity ^ wrong
        return None

    def leaks(self, cavity: Flags, fed: Floats, demand: Floats, conductance: Floats) -> Floats:
        """Return the sources per pressure at each node that put the outline between the nodes."""
        sources = np.zeros_like(self.influence)
        for lines in self.lines:
            full, empty, leak = outline_leaks(lines, cavity, fed, demand, self.area, conductance)
            sources[full, full] -= leak
            sources[empty, full] += leak * self.storage.any()
        return sources

    def linearised(
        self, cavity: Flags, leaks: Floats, extra: Floats, displaced: Floats, squeezed: Floats
    ) -> tuple[Floats, Floats]:
        """Return the sources per displacement of each mode, and those per its velocity.

        Args:
            cavity: Whether each node lies in the cavity.
            leaks: The result of `leaks`.
            extra: The known sources per displacement.
            displaced: The full film's pressure per displacement.
            squeezed: The full film's pressure per velocity.
        """
        active = np.flatnonzero(cavity | leaks.any(axis=0))
        sources = np.where(cavity[active], self.sources[:, active], leaks[:, active])
        influence = self.influence[active]
        inverse = np.linalg.inv(np.diag(~cavity[active]) - influence @ sources)
        unknowns = inverse @ (displaced[active] + influence @ extra)
        # In slow motion, the void that the displacement leaves must be filled.
        filling = np.zeros_like(extra)
        filling[active] = (self.storage * cavity)[active, None] * unknowns
        in_motion = inverse @ (squeezed[active] + influence @ filling)
        return extra + sources @ unknowns, filling + sources @ in_motion
