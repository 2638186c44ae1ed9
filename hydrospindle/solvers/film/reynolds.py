"""The Reynolds equation with recesses, and its linearisation. docs/method.md derives both."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from sksparse.cholmod import CholeskyFactor

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.gap import journal_modes
from hydrospindle.solvers.film.restrictors import Restrictor, size_restrictor
from hydrospindle.solvers.film.space import FilmSpace

# A closed laminar recess has a return flow under the journal, which quadruples the shear.
_RECESS_SHEAR = 4.0


class Film:
    """The film of one bearing, ready to be solved for any gap and speed.

    Attributes:
        phi: The angle of each quadrature point, at which `solve` wants the gap.
        z: Their axial positions.
        modes: How each of q = (x, y, tilt_x, tilt_y) closes the gap there.
        pushed: For each q, the integral of its mode times each shape function. It turns
            pressures into forces, and equally journal velocities into squeezed-out flow.
    """

    def __init__(self, bearing: Bearing, space: FilmSpace) -> None:
        self.bearing, self.space = bearing, space
        self.phi, self.z = self.on_bore(space.points)
        self.modes = journal_modes(self.phi, self.z)
        self.pushed: Floats = space.value.T @ (self.modes * space.area).T
        self.restrictor: Restrictor | None = None
        if bearing.supply is not None:
            unit = _Flows(space, self.conductance(np.ones_like(self.z))).between_recesses
            self.restrictor = size_restrictor(bearing.supply, unit.sum() / len(unit))

    def on_bore(self, places: Floats) -> tuple[Floats, Floats]:
        """The angle phi and the z of places (s, z) on the unrolled film."""
        return places[:, 0] / self.bearing.layout.radius + self.bearing.first_pad_at, places[:, 1]

    def conductance(self, gap: Floats) -> Floats:
        """Flow per width and per pressure gradient."""
        return gap**3 / (12 * self.bearing.oil.viscosity)

    def solve(self, gap: Floats, speed: float, gap_rate: Floats | None = None) -> "FilmState":
        """Find the pressure, given the gap (and its rate of change) at the quadrature points."""
        space = self.space
        flows = _Flows(space, self.conductance(gap))
        surface_speed = speed * self.bearing.layout.radius
        inflow = space.d_ds.T @ (space.area * space.on_land * gap * surface_speed / 2)
        if gap_rate is not None:
            inflow -= space.value.T @ (space.area * gap_rate)

        on_lands, into_recesses = flows.condense(inflow)
        recess_pressure = np.zeros(0)
        if self.restrictor is not None:
            recess_pressure = self.restrictor.balance(flows.between_recesses, -into_recesses)
        return FilmState(
            film=self,
            gap=gap,
            surface_speed=surface_speed,
            unknowns=flows.expand(on_lands, recess_pressure),
            recess_flow=flows.between_recesses @ recess_pressure - into_recesses,
            flows=flows,
        )


class _Flows:
    """The flow matrix with its lands factorised, which leaves a small matrix for the recesses."""

    def __init__(self, space: FilmSpace, conductance: Floats) -> None:
        matrix, self._lands = space.flow_matrix(conductance), space.land_unknowns
        lands = matrix[: self._lands, : self._lands]
        self._factor = CholeskyFactor(lands, order="amd")
        self._factor.factorize(lands)
        coupling = matrix[: self._lands, self._lands :].toarray()
        self._spread = -self._factor.solve(coupling) if coupling.size else coupling
        own = matrix[self._lands :, self._lands :].toarray()
        self.between_recesses: Floats = own + coupling.T @ self._spread

    def condense(self, inflow: Floats) -> tuple[Floats, Floats]:
        """With the recesses at ambient: the lands' pressure, and the flow into each recess."""
        to_lands = inflow[: self._lands]
        return self._factor.solve(to_lands), inflow[self._lands :] + self._spread.T @ to_lands

    def expand(self, on_lands: Floats, recess_pressure: Floats) -> Floats:
        """All unknowns, once the recess pressures are known."""
        return np.concatenate([on_lands + self._spread @ recess_pressure, recess_pressure])


@dataclass(frozen=True)
class FilmState:
    """A solved film. Forces and coefficients are in the order of q = (x, y, tilt_x, tilt_y)."""

    film: Film
    gap: Floats
    surface_speed: float
    unknowns: Floats
    recess_flow: Floats
    flows: _Flows

    @property
    def recess_pressure(self) -> Floats:
        """The pressure in each recess."""
        return self.unknowns[self.film.space.land_unknowns :]

    @property
    def force(self) -> Floats:
        """The forces and moments of the pressure on the journal."""
        return -self.unknowns @ self.film.pushed

    @cached_property
    def stiffness(self) -> Floats:
        """k[a, b] = -dF_a / dq_b."""
        film, space = self.film, self.film.space
        # The flux that appears, per unit of closing, if the pressure is held as it is.
        slope = self.gap**2 / (4 * film.bearing.oil.viscosity)
        around = slope * (space.d_ds @ self.unknowns) - self.surface_speed / 2
        along = slope * (space.d_dz @ self.unknowns)
        weighted = (film.modes * space.area * space.on_land).T
        inflow = space.d_ds.T @ (around[:, None] * weighted)
        inflow += space.d_dz.T @ (along[:, None] * weighted)
        return self._squeeze_pressure.T @ inflow

    @property
    def damping(self) -> Floats:
        """c[a, b] = -dF_a / d(dq_b / dt)."""
        return self.film.pushed.T @ self._squeeze_pressure

    @property
    def land_friction_power(self) -> float:
        """The power that shear on the lands takes from the journal."""
        space, speed = self.film.space, self.surface_speed
        gap = self.gap[space.on_land]
        slope = (space.d_ds @ self.unknowns)[space.on_land]
        shear = self.film.bearing.oil.viscosity * speed / gap + gap / 2 * slope
        return float(speed * shear @ space.area[space.on_land])

    @property
    def recess_friction_power(self) -> float:
        """The same for the recesses, taken as laminar."""
        bearing, space = self.film.bearing, self.film.space
        depth = bearing.recess_depth + np.average(self.gap, weights=space.area * space.on_land)
        shear = _RECESS_SHEAR * bearing.oil.viscosity * self.surface_speed / depth
        return float(self.surface_speed * shear * space.area[~space.on_land].sum())

    @cached_property
    def _squeeze_pressure(self) -> Floats:
        """The pressure per unit velocity of each q.

        The linearised equations are symmetric, so this is also the adjoint of each force, and
        four solves give all 32 coefficients.
        """
        on_lands, into_recesses = self.flows.condense(self.film.pushed)
        in_recesses = np.zeros((0, 4))
        if self.film.restrictor is not None:
            _, by_pressure, by_flow = self.film.restrictor.law(
                self.recess_pressure, self.recess_flow
            )
            in_recesses = np.linalg.solve(
                np.diag(by_pressure) + by_flow[:, None] * self.flows.between_recesses,
                by_flow[:, None] * into_recesses,
            )
        return self.flows.expand(on_lands, in_recesses)
