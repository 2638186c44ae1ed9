"""One Timoshenko element, with the unknowns (w, slope) at each end."""

import math
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.spindle import Rotor, Step

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)


class Beam(NamedTuple):
    """Its matrices in one plane. `turning` is the inertia of its sections about a diameter."""

    stiffness: Floats
    mass: Floats
    turning: Floats


def area(step: Step) -> float:
    """Of its section."""
    return math.pi * (step.diameter**2 - step.bore**2) / 4


def second_moment(step: Step) -> float:
    """About a diameter; the polar one is twice that."""
    return math.pi * (step.diameter**4 - step.bore**4) / 64


def shear_coefficient(step: Step, poisson: float) -> float:
    """Cowper's (1966), for a tube."""
    ratio = (step.bore / step.diameter) ** 2
    square = (1 + ratio) ** 2
    return 6 * (1 + poisson) * square / ((7 + 6 * poisson) * square + (20 + 12 * poisson) * ratio)


def beam(rotor: Rotor, step: Step, length: float) -> Beam:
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
