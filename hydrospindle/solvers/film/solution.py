"""A film over one turn of the journal: one state if the journal is round, else several."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.state import FilmState
from hydrospindle.solvers.turbulence import recess_shear

_SMALL_CAVITY = 0.01


@dataclass(frozen=True)
class FilmSolution:
    """The film at equal steps of the journal's angle, with its centre held. Values are means."""

    position: Floats
    states: tuple[FilmState, ...]

    @property
    def deflection(self) -> Floats | float:
        """How much wider the gap is at the probes than in the bore at rest."""
        return 0.0

    @property
    def has_memory(self) -> bool:
        """Whether something stores oil, so that the coefficients depend on frequency."""
        bearing = self.states[0].film.bearing
        cavity = max(state.cavitated for state in self.states) > _SMALL_CAVITY
        compressible = bool(bearing.oil.bulk_modulus and bearing.supply)
        return compressible or (cavity and bearing.cavitation == "mass_conserving")

    @property
    def conditions(self) -> FilmConditions:
        """What all the states share."""
        return self.states[0].conditions

    @cached_property
    def force(self) -> Floats:
        """The forces and moments on the journal."""
        return self._mean([state.force for state in self.states])

    @property
    def force_range(self) -> Floats:
        """From the least to the greatest of each of them."""
        if len(self.states) == 1:
            return np.zeros(4)
        spectrum = np.fft.rfft([state.force for state in self.states], axis=0, norm="forward")
        return np.ptp(np.fft.irfft(spectrum, 32 * len(self.states), axis=0, norm="forward"), axis=0)

    @cached_property
    def linearised(self) -> list[Linearised]:
        """Each state, for small motions of the journal."""
        return [Linearised(state, state.film.motions) for state in self.states]

    @property
    def tangent(self) -> Floats:
        """Minus the slope of the discrete x-y force, for Newton's method."""
        return self._mean([each.force_map[:, :2].T @ each.stepped(2) for each in self.linearised])

    @cached_property
    def stiffness(self) -> Floats:
        """All 16 coefficients."""
        if self.conditions.restrictors is None and not self.conditions.speed:
            # Such a film has one pressure, and would give only rounding errors of either sign.
            return np.zeros((4, 4))
        return self._mean([each.force_map.T @ each.moved for each in self.linearised])

    @cached_property
    def damping(self) -> Floats:
        """All 16 coefficients."""
        return self._mean([each.force_map.T @ each.dp_dqdot for each in self.linearised])

    def impedance(self, frequency: float) -> Complex:
        """Stiffness plus i frequency damping, at this angular frequency of whirl."""
        return self._mean(
            [each.force_map.T @ each.dp_dq_whirling(frequency) for each in self.linearised]
        )

    @property
    def recess_pressure(self) -> Floats:
        """The pressure in each recess."""
        return self._mean([state.recess_pressure for state in self.states])

    @property
    def flow(self) -> float:
        """The total through the restrictors."""
        return float(self._mean([state.recess_flow.sum() for state in self.states]))

    @property
    def land_friction_power(self) -> float:
        """Friction on the lands."""
        return float(self._mean([state.land_friction_power for state in self.states]))

    @property
    def friction_power(self) -> float:
        """Friction on the lands and in the recesses."""
        state, conditions = self.states[0], self.conditions
        gap = state.gap @ state.film.space.land_area / state.film.space.land_area.sum()
        recesses = recess_friction_power(state.film, gap, conditions.speed, conditions.viscosity)
        return self.land_friction_power + float(recesses)

    @property
    def end_leakage(self) -> float:
        """The flow out of both ends of a plain bearing."""
        return float(self._mean([state.end_leakage for state in self.states]))

    @property
    def heat(self) -> tuple[float, float]:
        """The power that heats the oil, and the flow that carries it away."""
        supply = self.states[0].film.bearing.supply
        if supply is None:
            return self.friction_power, self.end_leakage
        return self.friction_power + supply.pressure * self.flow, self.flow

    @staticmethod
    def _mean(values: list[ArrayLike]) -> Floats:
        return np.asarray(values[0]) if len(values) == 1 else np.mean(np.array(values), axis=0)


def recess_friction_power(
    film: Film, gap: Floats, speed: Floats | float, viscosity: Floats | float
) -> Floats:
    """Friction in all recesses, given the mean gap over the lands."""
    bearing, depth = film.bearing, film.bearing.recess_depth + gap
    factor = recess_shear(film.reynolds(depth, speed, viscosity) * bearing.turbulence)
    area = bearing.layout.recess_count * bearing.layout.recess_area
    return factor * viscosity * (speed * bearing.layout.radius) ** 2 / depth * area
