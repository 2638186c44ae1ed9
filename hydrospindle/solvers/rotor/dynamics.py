"""Small motions of the spindle about its static state."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.spindle import Loading, Place, Scatter, Support
from hydrospindle.solvers.rotor.impedance import HIGHEST, Impedance, film_impedance
from hydrospindle.solvers.rotor.shaft import Chain, Shaft
from hydrospindle.solvers.rotor.statics import StaticState, spring_matrices

# A mode that is damped more than this does not ring.
_CREEPS = 0.9
_BENDING_MODES, _OTHER_MODES = 12, 2
_NEUTRAL = 1e-6
# In a vibration, inertia balances the elastic forces. Below this fraction, damping does instead.
_LEAST_INERTIA = 0.5
# A housing is massless. It gets the trace of mass that puts its own mode at this angular frequency,
# which changes its stiffness by less than 0.01 % at any frequency that is reported.
_HOUSING_FREQUENCY = 100 * HIGHEST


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


def impedances_of(static: StaticState) -> list[Impedance]:
    """Those of the radial supports."""
    return [
        film_impedance(static.bearings[each.name].solution, each.length)
        if each.length
        else Impedance(*spring_matrices(each.springs))
        for each in static.shaft.rotor.radial
    ]


class Dynamics:
    """Bending at one speed, on the shaft's reduced basis, where the mass matrix is the identity.

    The x and y of each flexible housing follow the shaft's coordinates.
    """

    def __init__(self, shaft: Shaft, supports: Sequence[Impedance], speed: float) -> None:
        self.shaft, self.speed, (plane, scales) = shaft, speed, shaft.basis
        self._housed = [support for support in shaft.rotor.radial if support.housing_compliance]
        housings = np.full(2 * len(self._housed), _HOUSING_FREQUENCY)
        self._basis = np.pad(np.kron(np.eye(2), plane), ((0, 0), (0, len(housings))))
        self._scales = np.concatenate([scales, scales, housings])
        self._supports = list(zip(map(self.port, shaft.rotor.radial), supports, strict=True))

        def reduced(planes: Floats, matrix: Floats) -> Floats:
            return np.pad(np.kron(planes, plane.T @ matrix @ plane), (0, len(housings)))

        self._stiffness = reduced(np.eye(2), shaft.stiffness + shaft.joint_stiffness)
        self._stiffness += np.diag(np.pad(housings**2, (2 * len(scales), 0)))
        self._gyroscopic = speed * reduced(np.array([[0.0, 1.0], [-1.0, 0.0]]), shaft.polar)
        self._damping = reduced(np.eye(2), shaft.joint_damping) + self._gyroscopic

    def port(self, at: Place) -> Floats:
        """Return the matrix that takes the basis's amounts to (x, y, tilt_x, tilt_y) at a place."""
        if not isinstance(at, Support):
            return np.array(self._basis[self.shaft.unknowns(at)], float)
        port = self.port(at.at)
        if at in self._housed:
            first = len(self._scales) - 2 * (len(self._housed) - self._housed.index(at))
            port[[0, 1], [first, first + 1]] = -_HOUSING_FREQUENCY * at.housing_compliance**0.5
        return port

    @cached_property
    def _static_stiffness(self) -> Floats:
        return self._stiffness + sum(p.T @ s.stiffness @ p for p, s in self._supports)

    @cached_property
    def matrix(self) -> Floats:
        """Of the state: the amounts times their scales, their rates, then each lag's four."""
        size = len(self._scales)
        lags = [(port, *lag) for port, support in self._supports for lag in support.lags]
        matrix = np.zeros((2 * size + 4 * len(lags),) * 2)
        rates = slice(size, 2 * size)
        matrix[:size, rates] = np.diag(self._scales)
        matrix[rates, :size] = -self._static_stiffness / self._scales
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

    def places(self, at: Place) -> Floats:
        """Takes the state to q there."""
        return np.pad(
            self.port(at) / self._scales, ((0, 0), (0, len(self.matrix) - len(self._scales)))
        )

    def rates(self, at: Place) -> Floats:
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
        """The lowest lateral modes that oscillate, by frequency: bending modes and film roots."""
        roots, amounts = self._roots
        rings = np.flatnonzero((roots.imag > 0) & (-roots.real < _CREEPS * np.abs(roots)))
        first = rings[np.argsort(roots.imag[rings])][:_BENDING_MODES]
        shapes = (self._basis @ amounts[:, first])[::2].T
        return [
            Mode(self._kind(roots[i], amounts[:, i]), roots[i], *np.split(shape, 2))
            for i, shape in zip(first, shapes, strict=True)
        ]

    def _kind(self, root: complex, amounts: Complex) -> str:
        """Tell a bending mode from a film root, by the forces that balance in it.

        A displaced journal creeps back at the rate k / c, while the oil drags it round at about
        half the speed. That root has a frequency, but inertia plays no part in it, and it is no
        resonance. In a bending mode the inertia forces match the elastic ones, at any damping.
        """
        inertia = abs(root**2 * np.vdot(amounts, amounts))
        inertia += abs(root * np.vdot(amounts, self._gyroscopic @ amounts))
        elastic = abs(np.vdot(amounts, self._static_stiffness @ amounts))
        on_films = any(support.length for support in self.shaft.rotor.radial)
        return "film" if on_films and inertia < _LEAST_INERTIA * elastic else "bending"

    def compliance(
        self, frequencies: Floats, pushed_at: Sequence[Place], seen_at: Place | None = None
    ) -> Complex:
        """The nose's q, or another place's, per harmonic force: four columns for each place."""
        w = frequencies[:, None, None]
        matrix = self._stiffness + 1j * w * self._damping - w**2 * np.eye(len(self._scales))
        for port, support in self._supports:
            matrix += port.T @ support(frequencies) @ port
        forces = np.vstack([self.port(at) for at in pushed_at]).T
        seen = self.port(self.shaft.rotor.length if seen_at is None else seen_at)
        return seen @ np.linalg.solve(matrix, forces[None])

    def unbalance_response(self, loading: Loading, seen_at: Place | None = None) -> Complex:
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


def chain_modes(
    kind: str, chain: Chain, springs: Floats, dampers: Floats, housing_compliance: float = 0.0
) -> list[Mode]:
    """Return the first modes along the axis or in torsion, given each node's tie to the ground.

    With a housing's compliance, in m/N, one node alone may be tied, through that housing.
    """
    stiffness = chain.stiffness + np.diag(springs / (1 + housing_compliance * springs))
    shift = 1e6 * chain.mass
    inverse, plain = linalg.eigh(chain.mass, stiffness + shift)
    plain = plain[:, -20:] / np.sqrt(inverse[-20:])
    size = plain.shape[1]
    rows = [-plain.T @ stiffness @ plain, -(plain.T * dampers) @ plain]
    matrix = np.block([[np.zeros((size, size)), np.eye(size)], rows])
    if housing_compliance and dampers.any():
        # The housing's deflection is one more state, and its spring alone acts on the shaft.
        node, housing = dampers.argmax(), 1 / housing_compliance
        spring, damper, tied = springs[node], dampers[node], plain[node]
        matrix = np.pad(matrix, (0, 1))
        matrix[size:-1] = np.column_stack(
            [-plain.T @ chain.stiffness @ plain, np.zeros((size, size)), -housing * tied]
        )
        matrix[-1] = [*(spring / damper * tied), *tied, -(spring + housing) / damper]
    roots, vectors = np.linalg.eig(matrix)
    # A free shaft's drift is no mode.
    rings = np.flatnonzero((roots.imag > 3) & (-roots.real < _CREEPS * np.abs(roots)))
    first = rings[np.argsort(roots.imag[rings])][:_OTHER_MODES]
    return [Mode(kind, roots[i], x := plain @ vectors[:size, i], 0 * x) for i in first]
