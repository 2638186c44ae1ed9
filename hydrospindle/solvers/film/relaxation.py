"""How an elastic sleeve makes a film's coefficients depend on the frequency of whirl.

The bore lags behind the pressure, because it can only move as fast as the film lets oil in or out.
For s = i w, the impedance in x and y is k + s c + s² sum(left right / (1 + s time)). A few such
terms stand for all the bore's modes, so a solved point can keep them.
"""

from functools import partial
from typing import NamedTuple, Self

import numpy as np

from hydrospindle.model.arrays import Complex, Floats

TERMS = 16
# The terms must hold up to this angular frequency, in rad/s, with this relative residual.
HIGHEST_FREQUENCY, _TOLERANCE = 2 * np.pi * 1e4, 2e-3


class Relaxation(NamedTuple):
    """The terms of one point, or of several on a first axis. They are NaN if they do not hold.

    Attributes:
        times: The time constant of each term, in s.
        left: A row with the forces along x and y for each term.
        right: A row with the response of each term to the motions along x and y.
    """

    times: Complex
    left: Complex
    right: Complex

    def packed(self) -> Floats:
        """Return the terms as 10 real numbers each, in one row."""
        return np.column_stack(self).view(float).ravel()

    @classmethod
    def unpacked(cls, rows: Floats) -> Self:
        """Return the terms of several points from the rows that `packed` gave."""
        terms = np.ascontiguousarray(rows, float).view(complex).reshape(len(rows), TERMS, 5)
        return cls(terms[..., 0], terms[..., 1:3], terms[..., 3:])

    def coefficients(
        self, stiffness: Floats, damping: Floats, frequencies: Floats
    ) -> tuple[Floats, Floats]:
        """Return several points' stiffness and damping in x and y, on the axes (point, frequency).

        They are found from those in slow motion, at angular frequencies in rad/s, which may have a
        row for each point.
        """
        w = np.atleast_2d(frequencies)[..., None]
        lags = 1 / (1 + 1j * w * self.times[:, None])
        residues = (self.left[..., None] * self.right[..., None, :]).reshape(-1, TERMS, 4)
        added = (lags @ residues).reshape(len(residues), -1, 2, 2)
        w = w[..., None]
        return (
            stiffness[:, None, :2, :2] - w**2 * added.real,
            damping[:, None, :2, :2] - w * added.imag,
        )


class FollowingBore:
    """A linear film in an elastic bore that follows its pressure.

    The film's matrices have the shaft's coordinates first, and then the bore's modes.

    Attributes:
        static: The bore's inward movement per displacement of the shaft, in columns.
        stiffness: The shaft's stiffness in slow motion, with the bore following.
        damping: Its damping.
    """

    def __init__(self, film_stiffness: Floats, film_damping: Floats, compliance: Floats) -> None:
        from scipy.linalg import lapack  # It is slow to import, and the exports do not need it.

        self.film_stiffness, self._film_damping = film_stiffness, film_damping
        self._compliance, self._bore = compliance, slice(-len(compliance), None)
        shaft, bore = slice(-len(compliance)), self._bore
        jacobian = np.eye(len(compliance)) + compliance @ film_stiffness[bore, bore]
        self._solve = partial(lapack.dgetrs, *lapack.dgetrf(jacobian)[:2])
        self.static = self._yielding(film_stiffness[bore, shaft])
        self._lag = self._yielding(
            film_damping[bore, shaft] - film_damping[bore, bore] @ self.static
        )
        self.stiffness = film_stiffness[shaft, shaft] - film_stiffness[shaft, bore] @ self.static
        self.damping = film_damping[shaft, shaft] - film_damping[shaft, bore] @ self.static
        self.damping -= film_stiffness[shaft, bore] @ self._lag

    def settled(self, movement: Floats) -> Floats:
        """Return what remains of a movement of the bore, in m, once the film has resisted it."""
        return self._solve(movement)[0]

    def _yielding(self, loads: Floats) -> Floats:
        return self.settled(self._compliance @ loads)

    def relaxation(self) -> Relaxation:
        """Return the terms of the impedance, on the Krylov space of the bore's lag."""
        bore, damping = self._bore, self._film_damping
        lags = [start := self._lag[:, :2]]
        while len(lags) < TERMS // 2:
            lags.append(self._yielding(damping[bore, bore] @ lags[-1]))
        basis = np.linalg.qr(np.hstack(lags))[0].T
        lagged = self._yielding(damping[bore, bore] @ basis.T).T
        times, shapes = np.linalg.eig(basis @ lagged.T)
        left = shapes.T @ (lagged @ self.film_stiffness[:2, bore].T - basis @ damping[:2, bore].T)
        right = np.linalg.solve(shapes, basis @ start)

        s = 1j * HIGHEST_FREQUENCY
        residual = (basis + s * lagged).T @ (shapes @ (right / (1 + s * times[:, None]))) - start
        holds = np.linalg.norm(residual) <= _TOLERANCE * np.linalg.norm(start)
        return Relaxation(times * (1 + 0j if holds else np.nan), left + 0j, right + 0j)
