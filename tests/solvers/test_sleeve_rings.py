"""The elastic solver, the seat and the housing, on unslotted rings whose answers are Lame's."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from hydrospindle.meshing.rings import mesh_housing, mesh_revolved
from hydrospindle.model.condensed import von_mises
from hydrospindle.model.designs import Chuck
from hydrospindle.model.lands import MODES, Lands, land_area
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Cone, Material
from hydrospindle.solvers.film.compliance import SleeveCompliance
from hydrospindle.solvers.sleeve.adjustment import Adjustment, Seat, as_adjusted
from hydrospindle.solvers.sleeve.clamping import clamping_shapes
from hydrospindle.solvers.sleeve.condense import housing_compliance
from hydrospindle.solvers.sleeve.elastic import Stresses
from hydrospindle.solvers.sleeve.loads import Loads, Surface
from hydrospindle.solvers.sleeve.response import solve_unit_loads
from tests.sleeves import STEEL, condensed

E, NU, A, B, LENGTH = 210e9, 0.29, 0.05, 0.064, 0.1
SLENDER = math.radians(0.02)
LAYOUT = PadLayout(2 * A, LENGTH, 12, math.radians(15), LENGTH / 2, 0.0)


def ring(angle, layout=LAYOUT, outer=B, size=0.0045):
    """Its outside is one band, and its rear face the thread."""
    half, rise = layout.length / 2, math.tan(angle) * layout.length / 2
    section = [(A, -half, "thread"), (outer - rise, -half, "band"), (outer + rise, half, "")]
    section = [(*corner, None) for corner in (*section, (A, half, "bore"))]
    cone = Cone(-half, half, outer - rise, math.tan(angle), layout.pitch / 2)
    return mesh_revolved(layout, section, [cone], lambda r, z: size)


@cache
def in_cone():
    return condensed(ring(SLENDER), LAYOUT, 1.0)[0]


def oil_at(pressure):
    loads = np.zeros((LAYOUT.pads, MODES))
    loads[:, 0], loads[:, -1] = pressure * land_area(LAYOUT), pressure * LAYOUT.recess_area
    return loads


def lame(radius, inner, outer, a=A, b=B, modulus=E):
    """Radial displacement, radial stress and hoop stress of an open-ended tube."""
    mean = (inner * a**2 - outer * b**2) / (b**2 - a**2)
    swing = (inner - outer) * a**2 * b**2 / (b**2 - a**2) / radius**2
    return radius * ((1 - NU) * mean + (1 + NU) * swing) / modulus, mean - swing, mean + swing


def test_ring_under_inner_and_outer_pressure():
    solid, inner, outer = ring(0.0, size=0.0035), 2e6, 9e6
    forces = 0
    for name, pressure in (("bore", inner), ("band", outer)):
        face = Surface.of_faces(solid, name)
        forces += face.loads(-face.normal, sparse.csr_array(np.full((len(face.area), 1), pressure)))
    load = Loads(forces, sparse.csr_array(np.ones((24, 1))))
    (displacement,) = solve_unit_loads(solid, STEEL, 12, [load], [0]).fields.astype(float)
    radius = np.hypot(*solid.nodes[:, :2].T)
    outward = np.vecdot(displacement.reshape(-1, 3)[:, :2], solid.nodes[:, :2]) / radius
    expected, radial, hoop = lame(radius, inner, outer)
    stress = von_mises(Stresses(solid, STEEL)(displacement)) / np.sqrt(
        radial**2 - radial * hoop + hoop**2
    )
    print(np.abs(outward / expected - 1).max(), np.abs(stress - 1).max())
    assert outward == approx(expected, rel=7e-5)
    assert stress == approx(1, rel=3.5e-3)


@pytest.mark.parametrize("oil", [0.0, 3e6])
def test_long_ring_in_a_rigid_cone(oil):
    """A slender cone is a shrink fit with the interference draw * tan(angle)."""
    sleeve, interference = in_cone(), 10e-6
    pressure = -(interference + lame(B, oil, 0)[0]) / lame(B, 0, 1)[0]
    seating = Seat(sleeve).at_draw(interference / math.tan(SLENDER), oil_at(oil))
    mean = seating.loads[sleeve.slices.normal].sum() / sleeve.contacts.area.sum()
    print(seating.closure / -lame(A, oil, pressure)[0] - 1, mean / pressure - 1)
    assert seating.closure == approx(-lame(A, oil, pressure)[0], rel=1e-3)
    assert mean == approx(pressure, rel=3.5e-4)
    assert Seat(sleeve).at_closure(seating.closure, oil_at(oil)).draw == approx(seating.draw, 1e-7)


def test_the_seat_never_pulls():
    seating = Seat(in_cone()).at_draw(-10e-6 / math.tan(SLENDER), oil_at(3e6))
    assert not seating.loads[in_cone().slices.normal].any()
    assert seating.closure == approx(-lame(A, 3e6, 0)[0], rel=2e-3)


def test_an_elastic_housing_makes_it_a_shrink_fit_of_two_rings():
    """The housing overhangs the ring by 5 % at each end, which stiffens it by at most a tenth."""
    sleeve, outer, iron = in_cone(), 0.09, 100e9
    solid = mesh_housing(LAYOUT, sleeve.cones, 2 * outer, 0.6)
    added, response = housing_compliance(solid, Material(iron, NU), sleeve), sleeve.response.copy()
    response[: len(added), : len(added)] += added
    seating = Seat(replace(sleeve, response=response)).at_draw(1e-5 / math.tan(SLENDER), oil_at(0))
    mean = seating.loads[sleeve.slices.normal].sum() / sleeve.contacts.area.sum()
    swell = (1e-5 / mean + lame(B, 0, 1)[0]) / lame(B, 1, 0, B, outer, iron)[0]
    print(swell)
    assert 1 / 1.09 < swell < 1


@pytest.mark.parametrize("strain", [1e-4, -1e-4])
def test_a_ring_that_outgrows_its_seat_is_a_tighter_shrink_fit(strain):
    sleeve = in_cone()
    seating = Seat(sleeve).at_draw(10e-6 / math.tan(SLENDER), oil_at(0))
    adjusted = as_adjusted(sleeve, [Adjustment(0.0, seating, seating, 0.0)], np.zeros(1))
    movement = (
        SleeveCompliance.of(adjusted, 0.0, None)
        .with_mismatch(strain)
        .at_rest.reshape(-1, MODES)[:, 0]
    )
    assert movement == approx(-strain * B * lame(A, 0, 1)[0] / lame(B, 0, 1)[0], rel=2e-3)


def test_a_three_jaw_chuck_leaves_the_negative_of_a_thin_rings_lobes():
    """n radial forces P give w = n P R^3 / (pi E I (k^2 - 1)^2) cos(k phi), for k = n, 2n, ..."""
    wall, layout = 0.002, PadLayout(2 * A, 0.002, 12, math.radians(15), 0.001, 0.0)
    lands, errors = Lands.of_layout(layout, whole=True), []
    phi = (lands.pad + 0.5) * layout.pitch + lands.angle
    expected = 3 * (A + wall / 2) ** 3 / (np.pi * E * layout.length * wall**3 / 12 * 64)
    # The patches smear a point force, and two elements across the wall are stiff in bending.
    for refinement, size in ((1.0, 0.001), (2.0, 0.0007)):
        sleeve, _ = condensed(ring(SLENDER, layout, A + wall, size), layout, refinement)
        left = lands.movement(clamping_shapes(sleeve, Chuck(3, 1.0, 0.4, 0.0, "bands")))
        third = 2 * np.average(left * np.exp(3j * phi), weights=lands.area)
        # Material is ground away where a jaw has pushed the bore in.
        errors.append(abs(third / (expected * np.exp(3j * 0.4)) - 1))
    print(errors)
    assert errors[0] < 0.024
    assert errors[1] < min(errors[0] / 4, 0.0045)
