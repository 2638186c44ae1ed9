"""Small motions of the spindle about its static state."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.spindle import Loading, Scatter
from hydrospindle.spindle.impedance import HIGHEST, Impedance, film_impedance
from hydrospindle.spindle.shaft import Chain, Shaft
from hydrospindle.spindle.statics import Static, spring_matrices

# A mode that is damped more than this does not ring.
_CREEPS = 0.9
_BENDING_MODES, _OTHER_MODES = 12, 2
_NEUTRAL = 1e-6


class Mode(NamedTuple):
    """An eigenvalue, with x and y of each node; along the axis or in torsion, x alone counts."""

    kind: str
    root: complex
    x: Complex
    y: Complex

    @property
    def damping_ratio(self) -> float:
        """Negative if it grows."""
        ratio = -self.root.real / abs(self.root)
        return ratio if abs(ratio) > _NEUTRAL else 0.0

    def whirl(self, speed: float) -> str:
        """Whether it turns with the shaft, on the whole."""
        turning = (
            -2
            * np.vdot(self.x, self.y).imag
            / (np.vdot(self.x, self.x) + np.vdot(self.y, self.y)).real
        )
        if not speed or abs(turning) < 1e-3:
            return "none"
        return "forward" if turning * speed > 0 else "backward"


def impedances_of(static: Static) -> list[Impedance]:
    """Those of the radial supports."""
    return [
        film_impedance(static.seated[each.name].turn, each.length)
        if each.length
        else Impedance(*spring_matrices(each.springs))
        for each in static.shaft.rotor.radial
    ]


class Dynamics:
    """Bending at one speed, on the shaft's reduced basis, where the mass matrix is the identity."""

    def __init__(self, shaft: Shaft, supports: Sequence[Impedance], speed: float) -> None:
        self.shaft, self.speed, (plane, scales) = shaft, speed, shaft.basis
        self._basis, self._scales = np.kron(np.eye(2), plane), np.tile(scales, 2)
        self._supports = list(
            zip((self.port(s.at) for s in shaft.rotor.radial), supports, strict=True)
        )
        self._stiffness = np.kron(
            np.eye(2), plane.T @ (shaft.stiffness + shaft.joint_stiffness) @ plane
        )
        self._damping = np.kron(np.eye(2), plane.T @ shaft.joint_damping @ plane)
        self._damping += speed * np.kron([[0, 1], [-1, 0]], plane.T @ shaft.polar @ plane)

    def port(self, at: float) -> Floats:
        """Takes the basis's amounts to (x, y, tilt_x, tilt_y) there."""
        return np.asarray(self._basis[self.shaft.unknowns(at)], float)

    @cached_property
    def matrix(self) -> Floats:
        """Of the state: the amounts times their scales, their rates, then each lag's four."""
        size = len(self._scales)
        lags = [(port, *lag) for port, support in self._supports for lag in support.lags]
        matrix = np.zeros((2 * size + 4 * len(lags),) * 2)
        stiffness = self._stiffness + sum(p.T @ s.stiffness @ p for p, s in self._supports)
        rates = slice(size, 2 * size)
        matrix[:size, rates] = np.diag(self._scales)
        matrix[rates, :size] = -stiffness / self._scales
        matrix[rates, rates] = -self._damping - sum(p.T @ s.damping @ p for p, s in self._supports)
        for number, (port, rate, amount) in enumerate(lags):
            own = slice(2 * size + 4 * number, 2 * size + 4 * number + 4)
            unit = (
                np.sqrt(np.abs(amount).max() or 1.0)
                * np.linalg.norm(port[0])
                / np.linalg.norm(port, axis=1)
            )
            matrix[own, rates], matrix[own, own] = unit[:, None] * port, -rate * np.eye(4)
            matrix[rates, own] = -port.T @ amount / unit
        return matrix

    def places(self, at: float) -> Floats:
        """Takes the state to q there."""
        return np.pad(
            self.port(at) / self._scales, ((0, 0), (0, len(self.matrix) - len(self._scales)))
        )

    def rates(self, at: float) -> Floats:
        """Takes the state to the rate of q there; transposed, forces to the state's rate."""
        size = len(self._scales)
        return np.pad(self.port(at), ((0, 0), (size, len(self.matrix) - 2 * size)))

    @cached_property
    def _roots(self) -> tuple[Complex, Complex]:
        roots, vectors = np.linalg.eig(self.matrix)
        kept = (roots.imag >= 0) & (np.abs(roots) < HIGHEST)
        return roots[kept], vectors[: len(self._scales), kept] / self._scales[:, None]

    @property
    def roots(self) -> Complex:
        """The eigenvalues, ringing or not; one of each conjugate pair."""
        return self._roots[0]

    @property
    def is_stable(self) -> bool:
        """Whether no motion grows."""
        return bool((self.roots.real <= _NEUTRAL * np.abs(self.roots)).all())

    @cached_property
    def modes(self) -> list[Mode]:
        """The first that ring, by frequency."""
        roots, amounts = self._roots
        rings = np.flatnonzero((roots.imag > 0) & (-roots.real < _CREEPS * np.abs(roots)))
        first = rings[np.argsort(roots.imag[rings])][:_BENDING_MODES]
        shapes = (self._basis @ amounts[:, first])[::2].T
        return [
            Mode("bending", root, *np.split(s, 2))
            for root, s in zip(roots[first], shapes, strict=True)
        ]

    def compliance(
        self, frequencies: Floats, pushed_at: Sequence[float], seen_at: float | None = None
    ) -> Complex:
        """The nose's q, or another place's, per harmonic force: four columns for each place."""
        w = frequencies[:, None, None]
        matrix = self._stiffness + 1j * w * self._damping - w**2 * np.eye(len(self._scales))
        for port, support in self._supports:
            matrix += port.T @ support(frequencies) @ port
        forces = np.vstack([self.port(at) for at in pushed_at]).T
        seen = self.port(self.shaft.rotor.length if seen_at is None else seen_at)
        return seen @ np.linalg.solve(matrix, forces[None])

    def unbalance_response(self, loading: Loading, seen_at: float | None = None) -> Complex:
        """The same q, as the real part of this times exp(i speed t)."""
        if not (loading.unbalances and self.speed):
            return np.zeros(4, dtype=complex)
        places, amounts, angles = np.array(loading.unbalances).T
        forces = np.kron(amounts * np.exp(1j * angles) * self.speed**2, [1, -1j, 0, 0])
        return self.compliance(np.array([self.speed]), list(places), seen_at)[0] @ forces

    def around_the_modes(self, frequencies: Floats) -> Floats:
        """These, and more across each sharp peak among them."""
        across = np.tan(np.linspace(-1.5, 1.5, 21))
        peaks = [
            m.root.imag + across * m.root.real for m in self.modes if 0 < m.damping_ratio < 0.05
        ]
        more = np.concatenate([frequencies, *peaks])
        return np.unique(more[(more >= frequencies.min()) & (more <= frequencies.max())])

    def scatter_response(self, scatter: Scatter) -> Floats:
        """The standard deviations of the nose's x and y under the cutting force's scatter."""
        frequencies = self.around_the_modes(np.linspace(scatter.lowest, scatter.highest, 300))
        spectrum = response_spectrum(
            self.compliance(frequencies, [self.shaft.rotor.length]), scatter
        )
        return np.sqrt(np.trapezoid(spectrum, frequencies / (2 * np.pi), axis=0))


def response_spectrum(compliance: Complex, scatter: Scatter) -> Floats:
    """The one-sided density of x and y per hertz, for frequencies inside the band."""
    density = np.square(scatter[:2]) * 2 * np.pi / (scatter.highest - scatter.lowest)
    return np.abs(compliance[:, :2, :2]) ** 2 @ density


def chain_modes(kind: str, chain: Chain, springs: Floats, dampers: Floats) -> list[Mode]:
    """The first ones along the axis or in torsion, given each node's tie to the ground."""
    stiffness = chain.stiffness + np.diag(springs)
    shift = 1e6 * chain.mass
    inverse, plain = linalg.eigh(chain.mass, stiffness + shift)
    plain = plain[:, -20:] / np.sqrt(inverse[-20:])
    size = plain.shape[1]
    rows = [-plain.T @ stiffness @ plain, -(plain.T * dampers) @ plain]
    roots, vectors = np.linalg.eig(np.block([[np.zeros((size, size)), np.eye(size)], rows]))
    # A free shaft's drift is no mode.
    rings = np.flatnonzero((roots.imag > 3) & (-roots.real < _CREEPS * np.abs(roots)))
    first = rings[np.argsort(roots.imag[rings])][:_OTHER_MODES]
    return [Mode(kind, roots[i], x := plain @ vectors[:size, i], 0 * x) for i in first]
