"""Solve bearings that differ a little from the nominal one, each on its own."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.points import describe_solution
from hydrospindle.model.bearing import Point
from hydrospindle.model.form_errors import FormErrors, Harmonic
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.oil import Heating, Oil
from hydrospindle.model.status import NoAnswerError, Status, status_of
from hydrospindle.model.supply import RatioSizing, Supply
from hydrospindle.model.tolerances import Spreads
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.solution import FilmSolution

type Errors = Mapping[str, float]


class Outcome(NamedTuple):
    """One bearing. Its stiffness is that of the softest direction."""

    status: str
    stiffness: float = math.nan
    min_film: float = math.nan
    flow: float = math.nan
    power: float = math.nan
    warnings: str = ""


class RealBearings:
    """Their restrictors are made for the nominal bearing, and a sleeve is adjusted as in that."""

    def __init__(
        self, model: BearingModel, point: Point, spreads: Spreads, warming: Heating | None
    ) -> None:
        self._model, bore = model, model.bore
        self._film, self._point, self._spreads, self._warming = bore.film, point, spreads, warming
        self._closure = closure = bore.gap.closure_near(point.closure)
        self._wall, self._gap = bore.wall(closure), replace(bore.gap, sleeve=None, clamping=())
        self._gap = replace(self._gap, bore_errors=FormErrors())
        on_lands, at_probes = (
            bore.gap.centred(*places, closure) - self._gap.centred(*places, closure)
            for places in ((bore.film.phi, bore.film.z), bore.film.sample_points)
        )
        self._shaped = on_lands, at_probes
        self._near: FilmSolution | None = None
        # Every bearing starts from this one, so none depends on which was solved before it.
        with suppress(NoAnswerError):
            self._near = self._solve({}, 0.0)[1]

    def solve(self, errors: Errors, wider: float = 0.0, with_warnings: bool = True) -> Outcome:
        """Solve the bearing with these errors, of a design whose clearance is `wider` by so many m.

        Its warnings are those that points.csv would give it. Finding them takes more time.
        """
        try:
            journal, solution = self._solve(errors, wider)
            plane = solution.stiffness[:2, :2]
            softest = float(np.linalg.eigvalsh(plane + plane.T)[0] / 2)
            film = journal.warmed(solution.running.rise).min_film(solution.position, solution)
            warnings = self._warnings(journal, solution, errors, wider) if with_warnings else ""
        except Exception as error:
            return Outcome(status_of(error).value)
        return Outcome(Status.OK.value, softest, film, solution.flow, solution.heat[0], warnings)

    def solve_rows(
        self, errors: pd.DataFrame, rows: range, samples: int, progress: Callable[[int], None]
    ) -> pd.DataFrame:
        """Return the outcomes of these rows of drawn errors, with the row in the column `bearing`.

        Row -1 is the nominal bearing. Rows from `samples` on serve only the Sobol indices, which
        need no warnings.
        """
        outcomes = []
        for row in rows:
            own = errors.iloc[row].to_dict() if row >= 0 else {}
            outcomes.append(self.solve(own, with_warnings=row < samples))
            progress(1)
        return pd.DataFrame(outcomes).assign(bearing=rows)

    @property
    def nominal_clearance(self) -> tuple[float, float]:
        """The nominal radial clearance in m: before adjustment, and at the point's closure."""
        return self._gap.clearance, self._gap.clearance - self._closure

    def _warnings(
        self, journal: Journal, solution: FilmSolution, errors: Errors, wider: float
    ) -> str:
        gap = self._real_gap(errors, wider)
        # The samples' mesh is coarse on purpose, as their scatter is far larger than its error.
        row = describe_solution(
            self._model, self._point, journal, solution, check_mesh=False, gap=gap
        )
        return str(row["warnings"])

    def _solve(self, errors: Errors, wider: float) -> tuple[Journal, FilmSolution]:
        oil, warmer = self._film.bearing.oil, errors.get("oil_temperature", 0.0)
        if self._warming and warmer:
            heating = replace(
                self._warming, supply_temperature=self._warming.supply_temperature + warmer
            )
            viscosity = heating.viscosity(0.0, oil.density)
            oil = replace(oil, viscosity=viscosity, heating=oil.heating and heating)
        film = self._film.varied(oil, self._supply(errors, oil, wider))
        size, way = errors.get("tilt", 0.0), math.radians(errors.get("tilt_deg", 0.0))
        tilt = (
            self._point.tilt[0] + size * math.cos(way),
            self._point.tilt[1] + size * math.sin(way),
        )
        gap = self._real_gap(errors, wider)
        if gap.clearance <= self._closure:
            raise NoAnswerError(Status.CONTACT)
        journal = Journal(film, gap, self._closure, tilt, self._wall, True, self._shaped)
        lobes_alike = self._near is not None and not self._spreads.journal
        return journal, solve_point(journal, self._point, self._near if lobes_alike else None)

    def _real_gap(self, errors: Errors, wider: float) -> GapFunction:
        def lobes(part: str, harmonics: tuple[tuple[int, float], ...]) -> tuple[Harmonic, ...]:
            named = ((order, f"{part}_order_{order}") for order, _ in harmonics)
            return tuple(
                Harmonic(k, errors[n], math.radians(errors[f"{n}_deg"]))
                for k, n in named
                if n in errors
            )

        gap, taper, growth = self._gap, errors.get("taper", 0.0), self._gap.growth
        if growth and growth.follows_film:
            growth = replace(growth, supplied=growth.supplied + errors.get("oil_temperature", 0.0))
        return replace(
            gap,
            clearance=gap.clearance + wider + errors.get("clearance", 0.0),
            bore_errors=FormErrors(lobes("bore", self._spreads.bore), (-taper / 2, taper)),
            journal_errors=gap.journal_errors + FormErrors(lobes("journal", self._spreads.journal)),
            growth=growth,
        )

    def _supply(self, errors: Errors, oil: Oil, wider: float) -> Supply | None:
        bearing, running = self._film.bearing, self._gap.clearance - self._closure
        supply, made = bearing.supply, self._film.restrictors(running)
        if supply is None or made is None:
            return None
        size, restrictor = float(made.nominal[0]), supply.restrictor
        if isinstance(supply.size, RatioSizing):
            # A design with a wider clearance has its restrictors sized for that clearance.
            gap = np.array(supply.size.gap or running)
            growth = max(1 + wider / float(gap), 1e-3)
            size *= growth**3 * float(
                restrictor.gap_factor(gap) / restrictor.gap_factor(growth * gap)
            )
        if restrictor.is_viscous:
            size *= bearing.oil.viscosity / oil.viscosity
        factors = (
            f * (1 + errors.get(f"restrictor_{i}", 0)) for i, f in enumerate(made.factors, 1)
        )
        supply = supply.scaled(1 + errors.get("supply_pressure", 0.0) / supply.pressure)
        return replace(supply, size=size, flow_factors=tuple(factors))
