"""The shaft without its supports, in Timoshenko beam elements."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import linalg

from hydrospindle.model.arrays import Floats
from hydrospindle.model.spindle import Rotor, ShaftStep

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
# Places closer than this share of the length are one node.
_SAME_PLACE = 1e-4
_KEPT_MODES = 14


class Beam(NamedTuple):
    """Its matrices in one plane. `turning` is the inertia of its sections about a diameter."""

    stiffness: Floats
    mass: Floats
    turning: Floats


def area(step: ShaftStep) -> float:
    """Of its section."""
    return math.pi * (step.diameter**2 - step.bore**2) / 4


def second_moment(step: ShaftStep) -> float:
    """About a diameter; the polar one is twice that."""
    return math.pi * (step.diameter**4 - step.bore**4) / 64


def shear_coefficient(step: ShaftStep, poisson: float) -> float:
    """Cowper's (1966), for a tube."""
    ratio = (step.bore / step.diameter) ** 2
    square = (1 + ratio) ** 2
    return 6 * (1 + poisson) * square / ((7 + 6 * poisson) * square + (20 + 12 * poisson) * ratio)


def beam(rotor: Rotor, step: ShaftStep, length: float) -> Beam:
    """Its shape functions solve the static equations, so deflections at nodes are exact."""
    modulus, poisson = rotor.material.youngs_modulus, rotor.material.poisson_ratio
    bending = modulus * second_moment(step)
    shearing = shear_coefficient(step, poisson) * modulus / (2 + 2 * poisson) * area(step)
    p = 12 * bending / (shearing * length**2) * rotor.shear
    pattern = [[12, 6, -12, 6], [6, 4 + p, -6, 2 - p], [-12, -6, 12, -6], [6, 2 - p, -6, 4 + p]]
    scale, s = np.array([1, length, 1, length]), (1 + _POINTS) / 2
    rise, bow = 3 * s**2 - 2 * s**3 + p * s, p * (s - s**2) / 2
    moves = np.array([1 + p - rise, s - 2 * s**2 + s**3 + bow, rise, s**3 - s**2 - bow])
    solution = 6 * (s - s**2)
    turns = np.array(
        [-solution, 1 - 4 * s + 3 * s**2 + p * (1 - s), solution, 3 * s**2 - 2 * s + p * s]
    )

    def inertia(shapes: Floats, per_length: float) -> Floats:
        scaled = shapes * scale[:, None] / (1 + p)
        return rotor.density * per_length * length * (scaled * _WEIGHTS / 2) @ scaled.T

    return Beam(
        bending / (length**3 * (1 + p)) * np.outer(scale, scale) * pattern,
        inertia(moves, area(step)),
        inertia(turns / length, second_moment(step)),
    )


class Chain(NamedTuple):
    """Matrices of the shaft along its axis, or in torsion."""

    stiffness: Floats
    mass: Floats


class Shaft:
    """In bending, the unknowns are (x, slope) of each node, followed by (y, slope) of each.

    A slope is the turn of the section, as a bearing's tilt is. A joint has two nodes at one z.

    Attributes:
        stiffness: In one plane, as are `mass`, `polar` and the joint's two.
        polar: Times the speed, it couples the planes.
    """

    def __init__(self, rotor: Rotor, places: Sequence[float] = (), elements: int = 64) -> None:
        """It has a node at each of the `places`, and about so many elements."""
        self.rotor, ends = rotor, np.cumsum([step.length for step in rotor.steps])
        self._places = [*places, *(each.at for each in rotor.radial), rotor.length]
        z = _stations(rotor, [*ends, *places], elements)
        self._cut = int(np.abs(z - rotor.joint[0]).argmin()) if rotor.joint else None
        self.z = z if self._cut is None else np.insert(z, self._cut, z[self._cut])
        size = len(self.z)
        self.stiffness, self.mass, self.polar = np.zeros((3, 2 * size, 2 * size))
        self.joint_stiffness, self.joint_damping = np.zeros((2, 2 * size, 2 * size))
        self.axial, self.torsion = (Chain(*np.zeros((2, size, size))) for _ in range(2))
        modulus = rotor.material.youngs_modulus
        shear_modulus = modulus / (2 + 2 * rotor.material.poisson_ratio)
        link, lumps = np.array([[1, -1], [-1, 1]]), np.array([[2, 1], [1, 2]]) / 6
        for node, (start, end) in enumerate(pairwise(self.z)):
            pair, both = (
                np.s_[node : node + 2, node : node + 2],
                (slice(2 * node, 2 * node + 4),) * 2,
            )
            step = rotor.steps[min(int(np.searchsorted(ends, (start + end) / 2)), len(ends) - 1)]
            rods = (
                (self.axial, modulus, area(step)),
                (self.torsion, shear_modulus, 2 * second_moment(step)),
            )
            if rotor.joint and node == self._cut:
                given, rigid = rotor.joint[1], 1e6 * modulus * area(step) / rotor.length
                springs = given.stiffness or rigid, given.tilt_stiffness or rigid * step.diameter**2
                self.joint_stiffness[both] = np.kron(link, np.diag(springs))
                self.joint_damping[both] = np.kron(
                    link, np.diag([given.damping, given.tilt_damping])
                )
                self.axial.stiffness[pair] += link * (given.axial_stiffness or rigid)
                self.torsion.stiffness[pair] += link * (
                    given.torsional_stiffness or rigid * step.diameter**2
                )
                continue
            element = beam(rotor, step, end - start)
            self.stiffness[both] += element.stiffness
            self.mass[both] += element.mass + element.turning * rotor.rotary_inertia
            self.polar[both] += 2 * element.turning * rotor.rotary_inertia
            for chain, stiff, section in rods:
                chain.stiffness[pair] += link * stiff * section / (end - start)
                chain.mass[pair] += lumps * rotor.density * section * (end - start)
        for disc in rotor.discs:
            node = self.node(disc.at)
            self.mass[2 * node, 2 * node] += disc.mass
            self.mass[2 * node + 1, 2 * node + 1] += disc.diametral_inertia
            self.polar[2 * node + 1, 2 * node + 1] += disc.polar_inertia
            self.axial.mass[node, node] += disc.mass
            self.torsion.mass[node, node] += disc.polar_inertia
        self.polar *= rotor.gyroscopic

    def node(self, at: float) -> int:
        """The nearest; at the joint, that of the tool's side."""
        return len(self.z) - 1 - int(np.abs(self.z - at)[::-1].argmin())

    def unknowns(self, at: float) -> list[int]:
        """Those of q = (x, y, tilt_x, tilt_y) there."""
        first, plane = 2 * self.node(at), len(self.mass)
        return [first, plane + first, first + 1, plane + first + 1]

    def held(self, stiffnesses: Sequence[Floats]) -> Floats:
        """The stiffness of both planes, with a 4 x 4 one at each radial support."""
        matrix = np.kron(np.eye(2), self.stiffness + self.joint_stiffness).astype(float)
        for support, own in zip(self.rotor.radial, stiffnesses, strict=True):
            matrix[np.ix_(*[self.unknowns(support.at)] * 2)] += own
        return matrix

    @cached_property
    def basis(self) -> tuple[Floats, Floats]:
        """A few shapes of a plane, of unit mass, and about the angular frequency of each.

        They are the first modes on middling springs and the static shapes under a force or a moment
        at each support and load, so they suit any bearings.
        """
        ports = sorted({2 * self.node(at) + part for at in self._places for part in (0, 1)})
        stiffness, length = self.stiffness + self.joint_stiffness, self.rotor.length
        middling = (
            self.rotor.material.youngs_modulus
            * max(map(second_moment, self.rotor.steps))
            / length**3
        )
        for support in self.rotor.radial:
            first = 2 * self.node(support.at)
            stiffness[first : first + 2, first : first + 2] += middling * np.diag([100, length**2])
        count = min(_KEPT_MODES, len(stiffness))
        # Inverted, the lowest modes are the best resolved ones.
        modes = linalg.eigh(
            self.mass, stiffness, subset_by_index=[len(stiffness) - count, len(stiffness) - 1]
        )[1]
        root = linalg.cholesky(stiffness)
        shapes = root @ np.hstack(
            [modes, linalg.cho_solve((root, False), np.eye(len(root))[:, ports])]
        )
        span = linalg.solve_triangular(
            root, linalg.orth(shapes / np.linalg.norm(shapes, axis=0), 1e-9)
        )
        masses, mixed = linalg.eigh(span.T @ self.mass @ span)
        kept = masses > 1e-14 * masses.max()
        return span @ mixed[:, kept] / np.sqrt(masses[kept]), masses[kept] ** -0.5


def _stations(rotor: Rotor, places: list[float], elements: int) -> Floats:
    places += [each.at for each in rotor.supports] + [each.at for each in rotor.discs]
    places += [rotor.joint[0]] if rotor.joint else []
    kept, near = [0.0], _SAME_PLACE * rotor.length
    for place in sorted(places):
        if place - kept[-1] > near and rotor.length - place > near:
            kept.append(place)
    parts = (
        np.linspace(a, b, 1 + int(np.ceil((b - a) * elements / rotor.length)))[:-1]
        for a, b in pairwise([*kept, rotor.length])
    )
    return np.concatenate([*parts, [rotor.length]])
