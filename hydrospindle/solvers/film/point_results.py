"""Many operating points and their results as arrays, whichever model solves them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.bearing import Point
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.lands import MODES
from hydrospindle.model.status import Status
from hydrospindle.model.steel import SINKS
from hydrospindle.solvers.film.compliance import LoadedSleeve, peak_stresses
from hydrospindle.solvers.film.coupled import ElasticFilmSolution
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.mesh_error import MeshCheck
from hydrospindle.solvers.film.relaxation import TERMS
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.stability import whirl_threshold

# These are the columns of points.csv that a thermal model adds.
THERMAL = (
    "running_clearance",
    "max_film_temperature",
    "max_bore_temperature",
    "max_journal_temperature",
    "outlet_temperature",
    "spin_growth",
    "swelling",
    "heat_to_oil",
    *(f"heat_to_{sink}" for sink in SINKS),
)


@dataclass(frozen=True)
class PointArrays:
    """Operating points as arrays with a row for each, in the units of `Point`.

    Attributes:
        given: The journal's position (x, y) in m if the point is held, or else its load in N.
        held: Whether the point gives the position and not the load.
        axial_load: The axial load, or NaN where the shaft is held at the position `axial`.
    """

    speed: Floats
    closure: Floats
    tilt: Floats
    given: Floats
    held: Flags
    axial: Floats
    axial_load: Floats

    @classmethod
    def of(cls, points: Sequence[Point]) -> Self:
        """Return the arrays of these points."""
        return cls(
            np.array([point.speed for point in points], dtype=float),
            np.array([point.closure for point in points], dtype=float),
            np.array([point.tilt for point in points], dtype=float),
            np.array([point.position or point.load or (0, 0) for point in points], dtype=float),
            np.array([point.position is not None for point in points]),
            np.array([point.axial for point in points], dtype=float),
            np.array([point.axial_load for point in points], dtype=float),
        )


class PointResults:
    """Results in SI units with a row for each point, which is NaN if the point has no answer.

    An attribute that is not listed here has the meaning of its namesake in points.csv.

    Attributes:
        axial: The shaft's axial position.
        mass: The fluid's added mass, if its inertia is modelled.
        lowest_pressure: The minimum pressure before any clipping.
        centred_ratio: The pressure ratio around a centred journal at rest.
        whirl_frequency: The angular frequency of whirl at the threshold of stability, in rad/s.
        rise: How much the heat balance has warmed the film above the supply, in K.
        rigid_stiffness: In an elastic sleeve, the stiffness of the film alone.
        rigid_damping: In an elastic sleeve, the damping of the film alone.
        deflection: The largest deflection of the bore under the load.
        shift: In an elastic sleeve, the movement of the bore's modes from their shape at rest.
        relaxation: In an elastic sleeve, the packed terms that give the impedance, if they hold.
        starved: Whether a recess is at the cavitation pressure.
        reduced: Whether the reduced model gave the row.
        coarse: Whether the mesh's error may exceed the aim of the bearing's accuracy.
        thermal: With a thermal model, the values of `THERMAL`.
        peak_closure: With a thermal model, the largest loss of gap anywhere in the film, in m.
        has_profile: Whether the assumed profile of the temperature across the film holds.
        walls: With a thermal model, the mismatch, and the walls' temperatures and opening, by row.
    """

    def __init__(self, count: int, layout: FilmLayout, is_elastic: bool = False) -> None:
        def blank(*shape: int) -> Floats:
            return np.full((count, *shape), np.nan)

        self.layout, self.is_elastic = layout, is_elastic
        n = len(layout.surface.motions)
        self.status = np.full(count, Status.NOT_CONVERGED.value, dtype=object)
        self.position, self.axial, self.min_film = blank(2), np.zeros(count), blank()
        self.force, self.force_range = blank(n), blank(n)
        self.stiffness, self.damping, self.mass = blank(n, n), blank(n, n), blank(n, n)
        self.recess_pressure, self.centred_ratio = blank(layout.recess_count), blank()
        self.max_pressure, self.lowest_pressure, self.cavitated = blank(), blank(), blank()
        self.flow, self.end_leakage = blank(), blank()
        self.land_friction_power, self.friction_power = blank(), blank()
        self.rise, self.temperature_rise = np.zeros(count), blank()
        self.viscosity, self.thermal_closure = blank(), blank()
        self.whirl_frequency, self.critical_mass = blank(), blank()
        self.rigid_stiffness, self.rigid_damping = blank(n, n), blank(n, n)
        self.deflection, self.sleeve_stress = blank(), blank()
        self.nut_force, self.least_band_force = blank(), blank()
        self.shift = blank(MODES * layout.recess_count * is_elastic)
        self.relaxation = blank(10 * TERMS * is_elastic)
        self.lifts_off, self.starved, self.reduced, self.coarse = np.zeros((4, count), dtype=bool)
        self.thermal, self.has_profile = blank(len(THERMAL)), np.ones(count, dtype=bool)
        self.peak_closure = np.zeros(count)
        self.walls: dict[int, Floats] = {}

    @property
    def solved(self) -> Flags:
        """Flag the rows that have an answer."""
        return self.status == Status.OK

    def clear(self, row: int, status: Status) -> None:
        """Leave a row with this status and without an answer, whatever part of it was filled."""
        for name, blank in vars(PointResults(1, self.layout, self.is_elastic)).items():
            if isinstance(blank, np.ndarray):
                getattr(self, name)[row] = blank[0]
        self.status[row] = status.value

    def record(
        self,
        row: int,
        journal: Journal,
        solution: FilmSolution,
        check: MeshCheck | None = None,
        find_whirl: bool = True,
    ) -> None:
        """Fill a row from the full model. With a `check`, the error of its mesh is judged too.

        Without `find_whirl`, the threshold of whirl stays NaN. In an elastic sleeve, the search
        for it may take as long as the point itself.
        """
        conditions, states = solution.conditions, solution.states
        journal, bearing = journal.as_in(solution), journal.film.bearing
        if not np.isfinite(np.vstack([solution.stiffness, solution.damping, solution.force])).all():
            return
        if find_whirl:
            self.whirl_frequency[row], self.critical_mass[row] = whirl_threshold(solution)
        self.centred_ratio[row] = journal.centred_ratio(conditions.rise)
        self.stiffness[row], self.damping[row] = solution.stiffness, solution.damping
        self.position[row], self.axial[row] = solution.position, solution.axial
        self.mass[row] = solution.mass
        self.min_film[row] = journal.min_film(solution.position, solution)
        self.force[row], self.force_range[row] = solution.force, solution.force_range
        self.recess_pressure[row], self.flow[row] = solution.recess_pressure, solution.flow
        self.max_pressure[row] = max(0.0, *(state.pressure.max() for state in states))
        self.lowest_pressure[row] = min(0.0, *(state.pressure.min() for state in states))
        self.land_friction_power[row] = solution.land_friction_power
        self.friction_power[row] = solution.friction_power
        self.viscosity[row] = conditions.mean_viscosity(journal.film.space.land_area)
        self.rise[row], self.thermal_closure[row] = conditions.rise, journal.thermal_closure
        self.temperature_rise[row] = bearing.oil.temperature_rise(*solution.heat)
        self.cavitated[row] = np.mean([state.cavitated for state in states])
        self.starved[row] = solution.starved
        if bearing.is_plain:
            self.end_leakage[row] = solution.heat[1]
        if (heat := solution.thermal) and (warmth := conditions.warmth):
            peaks = (each.max() for each in (heat.hottest, heat.bore, heat.journal))
            others = heat.outlet, heat.spin_growth, heat.swelling, heat.heat_to_oil
            self.thermal[row] = journal.warm_clearance, *peaks, *others, *heat.heat_to_sinks
            self.has_profile[row], self.peak_closure[row] = heat.has_profile, journal.peak_closure
            self.walls[row] = np.append(warmth.mismatch, [*heat.walls, *warmth.opening])
        if isinstance(solution, ElasticFilmSolution):
            self.rigid_stiffness[row], self.rigid_damping[row] = solution.rigid_coefficients
            self.deflection[row] = np.abs(solution.deflection).max()
            self.shift[row] = solution.shift
            self.record_seatings(np.array([row]), [solution.seating])
            if relaxation := solution.relaxation:
                self.relaxation[row] = relaxation.packed()
        self.coarse[row] = check is not None and check.misses_aim(journal, solution)
        self.status[row] = Status.OK.value

    def record_seatings(self, rows: Ints, seatings: Sequence[LoadedSleeve]) -> None:
        """Fill the part of these rows that describes an elastic sleeve under its film."""
        self.lifts_off[rows] = [each.lifts_off for each in seatings]
        self.least_band_force[rows] = [each.band_forces.min() for each in seatings]
        self.nut_force[rows] = [each.nut_force for each in seatings]
        self.sleeve_stress[rows] = peak_stresses(seatings)
