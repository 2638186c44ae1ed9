"""Solve one point after another as quickly as can be, for a user who is moving a slider."""

from contextlib import suppress
from dataclasses import replace

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.build import Store, build_bearing
from hydrospindle.analysis.fields import film_field
from hydrospindle.analysis.points import SolvedPoints, solution_rows, solve_points, supply_columns
from hydrospindle.model.bearing import Point
from hydrospindle.model.film_mesh import FilmField
from hydrospindle.model.specs import BearingSpec
from hydrospindle.model.status import NoAnswerError
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import solve_beside, solve_point
from hydrospindle.solvers.film.solution import FilmSolution


def live_model(spec: BearingSpec, store: Store) -> BearingModel:
    """Return a bearing's model. A sleeve's loosening, which no point needs, is only estimated."""
    if sleeve := spec.sleeve:
        spec = replace(
            spec, sleeve=replace(sleeve, seat=replace(sleeve.seat, rough_loosening=True))
        )
    return build_bearing(spec, store)


class LivePoint:
    """A solver of single points, which starts each one from the one before."""

    def __init__(self) -> None:
        self._latest: tuple[object, Journal, FilmSolution] | None = None

    def solve(self, model: BearingModel, point: Point) -> SolvedPoints:
        """Return the point's row as `solve_points` would, but without the mesh's check or whirl."""
        latest, self._latest = self._latest, None
        kind = (
            model.spec.mesh,
            model.spec.journal_order,
            model.compliance is None,
            model.steel is None,
        )
        with suppress(NoAnswerError, ArithmeticError, ValueError):
            own = model.under(point.supply)
            journal = own.bore.journal(point.closure, point.tilt, point.axial)
            is_near = latest and latest[0] == kind and not model.steel
            film = (
                solve_beside(journal, point, latest[2])
                if latest and is_near
                else solve_point(journal, point)
            )
            rows = solution_rows(own, point, journal, film, check_mesh=False, find_whirl=False)
            self._latest = kind, journal, film
            return SolvedPoints.of(
                model.spec, rows.assign(**supply_columns(point.supply)), model.sleeve
            )
        return solve_points(model, [point], check_mesh=False)

    def field(self) -> FilmField | None:
        """Return the film of the latest point, or None if it had no answer."""
        if self._latest is None:
            return None
        _, journal, film = self._latest
        return film_field(journal.as_in(film), film)
