"""What is known of many points, whichever model solved them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.bearing import Point
from hydrospindle.model.status import Status
from hydrospindle.solvers.film.coupled import ElasticFilmSolution
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.mesh_error import MeshCheck
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.stability import whirl_threshold


@dataclass(frozen=True)
class PointArrays:
    """A row for each point.

    Attributes:
        held: Whether `given` is the journal's position; if not, it is the load.
    """

    speed: Floats
    closure: Floats
    tilt: Floats
    given: Floats
    held: Flags

    @classmethod
    def of(cls, points: Sequence[Point]) -> Self:
        """Stack the points."""
        return cls(
            np.array([point.speed for point in points], dtype=float),
            np.array([point.closure for point in points], dtype=float),
            np.array([point.tilt for point in points], dtype=float),
            np.array([point.position or point.load or (0, 0) for point in points], dtype=float),
            np.array([point.position is not None for point in points]),
        )


class PointResults:
    """Arrays with a row for each point; NaN where a point has no answer.

    Attributes:
        lowest_pressure: Before any clipping.
        cavitated: The share of the lands' area that lies in the cavity.
        starved: Whether a recess is at the cavitation pressure.
        rigid_stiffness: With a wall, that of the film alone.
        rise: What the heat balance has warmed the film by.
        reduced: Whether the reduced model gave the row.
        coarse: Whether the mesh's error may exceed the aim of the bearing's accuracy.
    """

    def __init__(self, count: int, recesses: int) -> None:
        def blank(*shape: int) -> Floats:
            return np.full((count, *shape), np.nan)

        self.status = np.full(count, Status.NOT_CONVERGED.value, dtype=object)
        self.position, self.force, self.force_range = blank(2), blank(4), blank(4)
        self.stiffness, self.damping = blank(4, 4), blank(4, 4)
        self.recess_pressure, self.centred_ratio = blank(recesses), blank()
        self.min_film, self.max_pressure, self.lowest_pressure = blank(), blank(), blank()
        self.flow, self.land_friction_power, self.friction_power = blank(), blank(), blank()
        self.viscosity, self.temperature_rise, self.cavitated = blank(), blank(), blank()
        self.whirl_frequency, self.critical_mass = blank(), blank()
        self.end_leakage, self.thermal_closure, self.rise = blank(), blank(), np.zeros(count)
        self.rigid_stiffness, self.rigid_damping = blank(4, 4), blank(4, 4)
        self.deflection, self.least_band_force = blank(), blank()
        self.nut_force, self.sleeve_stress = blank(), blank()
        self.lifts_off: Flags = np.zeros(count, dtype=bool)
        self.starved: Flags = np.zeros(count, dtype=bool)
        self.reduced: Flags = np.zeros(count, dtype=bool)
        self.coarse: Flags = np.zeros(count, dtype=bool)

    @property
    def solved(self) -> Flags:
        """Which rows have an answer."""
        return self.status == Status.OK

    def forget(self, row: int, status: Status) -> None:
        """Leave a row without an answer, whatever part of it was filled."""
        for name, blank in vars(PointResults(1, self.recess_pressure.shape[1])).items():
            getattr(self, name)[row] = blank[0]
        self.status[row] = status.value

    def record(
        self, row: int, journal: Journal, solution: FilmSolution, check: MeshCheck | None = None
    ) -> None:
        """Fill a row from the full model. With a `check`, its mesh's error is judged too."""
        journal = journal.warmed(solution.conditions.rise)
        coefficients = solution.stiffness, solution.damping
        if not np.isfinite([*coefficients]).all() or not np.isfinite(solution.force).all():
            return
        self.whirl_frequency[row], self.critical_mass[row] = whirl_threshold(solution)
        self.centred_ratio[row] = journal.centred_ratio(solution.conditions.rise)
        self.stiffness[row], self.damping[row] = coefficients
        self.position[row] = solution.position
        self.min_film[row] = journal.min_film(solution.position, solution)
        self.force[row], self.force_range[row] = solution.force, solution.force_range
        self.recess_pressure[row], self.flow[row] = solution.recess_pressure, solution.flow
        self.max_pressure[row] = max(0.0, *(state.pressure.max() for state in solution.states))
        self.lowest_pressure[row] = min(0.0, *(state.pressure.min() for state in solution.states))
        self.land_friction_power[row] = solution.land_friction_power
        self.friction_power[row] = solution.friction_power
        self.viscosity[row], self.rise[row] = (
            solution.conditions.viscosity,
            solution.conditions.rise,
        )
        self.temperature_rise[row] = journal.film.bearing.oil.temperature_rise(*solution.heat)
        self.cavitated[row] = np.mean([state.cavitated for state in solution.states])
        self.starved[row] = any(state.starved for state in solution.states)
        self.thermal_closure[row] = journal.thermal_closure
        if journal.film.bearing.supply is None:
            self.end_leakage[row] = solution.end_leakage
        if isinstance(solution, ElasticFilmSolution):
            self.rigid_stiffness[row], self.rigid_damping[row] = solution.rigid_coefficients
            self.deflection[row], self.lifts_off[row] = (
                np.abs(solution.deflection).max(),
                solution.seating.lifts_off,
            )
            self.least_band_force[row] = solution.seating.band_forces.min()
            self.nut_force[row] = solution.seating.nut_force
            self.sleeve_stress[row] = solution.seating.peak_stress
        self.coarse[row] = check is not None and check.misses_aim(journal, solution)
        self.status[row] = Status.OK.value
