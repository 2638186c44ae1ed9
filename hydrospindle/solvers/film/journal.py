"""The journal in its bore: the film as a function of where the journal is."""

from functools import cached_property

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Pair
from hydrospindle.model.gap import GapFunction, journal_modes
from hydrospindle.solvers.film.reynolds import Film, FilmState

_PROBES_AROUND = 2880


class Journal:
    """A journal at one closure and tilt, free to move in x and y.

    Attributes:
        pads_alike: Whether every pad has the same gap around a centred journal.
    """

    def __init__(
        self, film: Film, gap: GapFunction, closure: float, tilt: Pair = (0.0, 0.0)
    ) -> None:
        self.film = film
        self.running_clearance = gap.clearance - closure
        self.pads_alike = not gap.bore_errors.harmonics and not any(tilt)
        self._untilted = gap.centred(film.phi, film.z, closure)
        self._centred = self._untilted - np.array(tilt) @ film.modes[2:]
        phi, z = film.on_bore(_probes(film))
        modes = journal_modes(phi, z)
        self._probe_normals = modes[:2]
        self._probe_untilted = gap.centred(phi, z, closure)
        self._probe_centred = self._probe_untilted - np.array(tilt) @ modes[2:]

    def solve(self, position: Floats, speed: float) -> FilmState:
        """The film with the journal's centre at (x, y), which must leave a film everywhere."""
        return self.film.solve(self._centred - position @ self.film.modes[:2], speed)

    def min_film(self, position: Floats) -> float:
        """The thinnest film on any land; zero or less means contact."""
        return float(self._probe_gap(position).min())

    def reach(self, position: Floats, step: Floats, film: float) -> float:
        """How many such steps the journal can take before the thinnest film is this thin."""
        closing = step @ self._probe_normals
        spare = self._probe_gap(position) - film
        return float(np.min(spare[closing > 0] / closing[closing > 0], initial=np.inf))

    @cached_property
    def roomiest_position(self) -> Floats:
        """The centre if that is well clear of the bore, or else the position that is clearest."""
        centre = np.zeros(2)
        if self.min_film(centre) > 0.75 * self.running_clearance:
            return centre
        from scipy.optimize import linprog  # slow to import, and seldom needed

        scale = self.running_clearance
        best = linprog(
            c=[0, 0, -1],
            A_ub=np.column_stack([*self._probe_normals, np.ones(len(self._probe_centred))]),
            b_ub=self._probe_centred / scale,
            bounds=[(-2, 2), (-2, 2), (None, None)],
        )
        return best.x[:2] * scale

    @cached_property
    def centred_ratio(self) -> float | None:
        """The mean recess pressure over the supply's, centred, untilted and at rest."""
        if self.film.restrictor is None or self._probe_untilted.min() <= 0:
            return None
        pressure = self.film.solve(self._untilted, 0.0).recess_pressure
        return float(pressure.mean() / self.film.restrictor.supply_pressure)

    def _probe_gap(self, position: Floats) -> Floats:
        return self._probe_centred - position @ self._probe_normals


def _probes(film: Film) -> Floats:
    """Where to look for the thinnest film: all over the lands, and closely along both ends."""
    space, layout = film.space, film.bearing.layout
    across = np.linspace(-0.5, 0.5, _PROBES_AROUND // layout.pads + 1) * layout.pad_angle
    s = layout.radius * (across + layout.pitch * np.arange(layout.pads)[:, None]).ravel()
    ends = [np.column_stack([s, np.full_like(s, side * layout.length / 2)]) for side in (-1, 1)]
    return np.vstack([space.nodes[np.unique(space.triangles[space.recess == 0])], *ends])
