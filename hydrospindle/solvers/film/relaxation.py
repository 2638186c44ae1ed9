"""How an elastic sleeve makes a film's coefficients depend on the frequency of whirl.

The bore lags behind the pressure, because it can only move as fast as the film lets oil in or out.
For s = i w, the impedance in x and y is k + s c + s² sum(left right / (1 + s time)). A few such
terms stand for all the bore's modes, so a solved point can keep them.
"""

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

    @classmethod
    def of(cls, stiffness: Floats, damping: Floats, compliance: Floats) -> Self:
        """Return the terms of one film in a sleeve, by Arnoldi's method.

        The film's matrices have the shaft's coordinates first, and then the bore's modes.
        """
        from scipy.linalg import lapack  # It is slow to import, and the exports do not need it.

        bore = slice(-len(compliance), None)
        factors = lapack.dgetrf(np.eye(len(compliance)) + compliance @ stiffness[bore, bore])[:2]

        def yielding(loads: Floats) -> Floats:
            return lapack.dgetrs(*factors, compliance @ loads)[0]

        static = yielding(stiffness[bore, :2])
        start = following = yielding(damping[bore, :2] - damping[bore, bore] @ static)
        basis, lagged = np.zeros((2, len(compliance), TERMS))
        for block in (slice(first, first + 2) for first in range(0, TERMS, 2)):
            for column, vector in enumerate(following.T, block.start):
                for _ in range(2):
                    vector = vector - basis @ (vector @ basis)
                    vector /= np.sqrt(vector @ vector) or 1.0
                basis[:, column] = vector
            lagged[:, block] = following = yielding(damping[bore, bore] @ basis[:, block])
        times, shapes = np.linalg.eig(basis.T @ lagged)
        left = (stiffness[:2, bore] @ lagged - damping[:2, bore] @ basis) @ shapes
        right = np.linalg.solve(shapes, basis.T @ start)

        s = 1j * HIGHEST_FREQUENCY
        motion = shapes @ (right / (1 + s * times[:, None]))
        residual = basis @ motion + s * (lagged @ motion) - start
        holds = np.linalg.norm(residual) <= _TOLERANCE * np.linalg.norm(start)
        return cls(times * (1 + 0j if holds else np.nan), left.T + 0j, right + 0j)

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
