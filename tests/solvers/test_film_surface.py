"""The film on a surface with five motions, and with a viscosity that varies over it."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from hydrospindle.analysis.points import solve_points
from hydrospindle.model.bearing import Point
from hydrospindle.solvers.film.equilibrium import find_equilibrium
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.reynolds import solve_film
from tests.helpers import PLAIN, VISCOSITY, close, make_film, make_model, solve_gap

R, L, C = 0.05, 0.07, 40e-6
SIN, COS = np.sin(np.radians(25)), np.cos(np.radians(25))
GROOVES = {"angle": "20 deg", "count": 2, "first_at": "0 deg"}


def cone(refinement=0.5, **changes):
    """The model of `make_model`, as a cone that has the same lengths along its surface."""
    sizes = {"taper_angle": "25 deg", "length": f"{L * COS} m"}
    if "recesses" not in changes:
        sizes["recesses__length"] = f"{0.056 * COS} m"
    return make_model(refinement, **sizes | changes)[1]


def test_a_plain_cone_has_the_closed_forms_of_an_annulus():
    """Unrolled, it is a sector of an annulus whose radii are r / sin a."""
    model = cone(1.0, **PLAIN)
    row = solve_points(model, [Point(100.0, position=(0.0, 0.0))]).rows.iloc[0]
    small, large = R - L / 2 * SIN, R + L / 2 * SIN
    quartic = large**4 - small**4 - (large**2 - small**2) ** 2 / np.log(large / small)
    damping = 3 * np.pi * VISCOSITY / (2 * C**3) * quartic / SIN
    friction = np.pi * VISCOSITY * 100**2 / (2 * C) * (large**4 - small**4) / SIN
    assert row["c_zz"] == approx(damping, rel=1e-5)
    assert row["friction_power"] == approx(friction, rel=1e-9)

    film = model.bore.film
    squeezed = solve_gap(film, np.full_like(film.z, C), 0.0, np.full_like(film.z, -1e-3 * SIN))
    assert squeezed.force[4] == approx(1e-3 * damping, rel=1e-5)


def test_a_manufactured_solution_on_a_cone():
    """Pick p, and let dh/dt be whatever the Reynolds equation on the surface then needs."""
    film = cone(2.0, **PLAIN).bore.film
    phi, z, wave, speed = film.phi, film.z, np.pi / L, 100.0
    r, gap, gap_dphi = R + z * SIN, C * (1 + 0.5 * np.cos(phi)), -0.5 * C * np.sin(phi)
    exact = 1e6 * np.sin(2 * phi) * np.cos(wave * z)
    exact_dphi = 2e6 * np.cos(2 * phi) * np.cos(wave * z)
    exact_dz = -1e6 * wave * np.sin(2 * phi) * np.sin(wave * z)
    laplacian = -(4 / r**2 + wave**2) * exact + SIN / r * exact_dz
    divergence = (gap**3 * laplacian + 3 * gap**2 * gap_dphi * exact_dphi / r**2) / (12 * VISCOSITY)
    # Rotation flings oil along the cone: its flux is h^3 / 12 mu times 0.3 rho w^2 r sin a.
    divergence -= gap**3 / (12 * VISCOSITY) * 0.6 * 870 * speed**2 * SIN**2
    state = solve_gap(film, gap, speed, gap_rate=divergence - speed / 2 * gap_dphi)
    assert close(film.space.value @ state.pressure, exact, 2e-3)
    assert close(state.pressure_gradient[0], exact_dphi / r, 5e-3)


@pytest.mark.parametrize(
    ("changes", "speed", "tolerance"),
    [
        ({}, 150.0, 1e-6),
        (
            {"turbulence": True, "lubricant": {"viscosity": "1 mPa*s", "density": "1 kg/L"}},
            600,
            1e-5,
        ),
        (PLAIN | {"grooves": GROOVES, "cavitation": "reynolds", "refinement": 1.5}, 150.0, 0.01),
        (
            PLAIN | {"grooves": GROOVES, "cavitation": "mass_conserving", "refinement": 1.5},
            150.0,
            0.01,
        ),
    ],
)
def test_a_cones_five_forces_have_its_stiffness_as_their_slopes(changes, speed, tolerance):
    model = cone(**changes)
    film, point = model.bore.film, Point(speed, position=(6e-6, -14e-6), tilt=(1e-4, -5e-5))
    row = solve_points(model, [point]).rows.iloc[0]
    r = R + film.z * SIN

    def force(x, y, tilt_x, tilt_y, axial):
        cos, sin = np.cos(film.phi), np.sin(film.phi)
        tilted = (film.z * COS**2 + r * SIN) * (tilt_x * cos + tilt_y * sin)
        state = solve_gap(film, C - COS * (x * cos + y * sin) + axial * SIN - tilted, speed)
        # The axial force is the pressure on the area that is seen along the axis.
        assert state.force[4] == approx(SIN * state.acting_pressure @ film.space.area)
        return state.force

    q, scales = np.array([*point.position, *point.tilt, 0]), np.array([1, 1, 2 / L, 2 / L, 1])
    # A cavity moves from node to node, so its steps must be long enough to average that out.
    step = 1e-9 if film.bearing.cavitation == "none" else 1e-6
    slopes = [(force(*q - d) - force(*q + d)) / (2 * d.max()) for d in step * np.diag(scales)]
    expected = np.column_stack(slopes)
    found = row[film.surface.coefficient_columns("k")].to_numpy(dtype=float).reshape(5, 5)
    assert row["force_z"] == approx(force(*q)[4], rel=1e-9)
    assert close(found * np.outer(scales, scales), expected * np.outer(scales, scales), tolerance)
    assert close(found[4] * scales, expected[4] * scales, 3 * tolerance)


@pytest.mark.parametrize(
    "changes",
    [
        {"supply__restrictor": "orifice"},
        {"turbulence": True, "lubricant": {"viscosity": "0.2 mPa*s", "density": "1 kg/L"}},
        PLAIN | {"grooves": GROOVES, "cavitation": "mass_conserving"},
    ],
)
def test_a_uniform_viscosity_field_equals_its_number(changes):
    _, film, gap = make_film(0.4, **changes)
    journal = Journal(film, gap, 0.0)
    scalar = journal.conditions(150.0)
    field = replace(scalar, viscosity=np.full_like(film.z, scalar.viscosity))
    found, expected = (find_equilibrium(journal, c, np.array([0, -1e3])) for c in (field, scalar))
    for name in ("position", "force", "stiffness", "damping", "heat", "land_friction_power"):
        assert close(getattr(found, name), getattr(expected, name), 1e-9), name


def centred_with(viscosity, **changes):
    """The film around a centred journal at 100 rad/s, with a viscosity that depends on the film."""
    _, film, gap = make_film(**changes)
    journal = Journal(film, gap, 0.0)
    conditions = replace(journal.conditions(100.0), viscosity=viscosity(film))
    return journal.solve(np.zeros(2), conditions)


def test_a_viscosity_that_varies_along_the_axis():
    """With mu = mu0 (1 + b u^2) and u = 2 z / L, a uniform squeeze at the rate v has the pressure
    3 mu0 v L^2 / (2 c^3) (1 - u^2 + b (1 - u^4) / 2), and Petroff's friction has the mean mu.
    """
    b = 1.5
    solution = centred_with(
        lambda film: VISCOSITY * (1 + b * (2 * film.z / L) ** 2), **PLAIN, refinement=2
    )
    petroff = 2 * np.pi * VISCOSITY * (1 + b / 3) * 100**2 * R**3 * L / C
    assert solution.friction_power == approx(petroff, rel=1e-9)

    film, (state,) = solution.film, solution.states
    squeezed = solve_film(film, state.gap, state.conditions, np.full_like(film.z, -1e-3))
    u = 2 * film.z / L
    exact = 3 * VISCOSITY * 1e-3 * L**2 / (2 * C**3) * (1 - u**2 + b * (1 - u**4) / 2)
    assert close(film.space.value @ squeezed.pressure, exact, 5e-3)
    assert film.space.area @ squeezed.acting_pressure == approx(film.space.area @ exact, rel=2e-4)


def test_a_viscosity_that_varies_around_a_short_bearing():
    """Short-bearing theory gives c_xx as the integral of mu cos^2 phi R L^3 / c^3 around it."""
    solution = centred_with(
        lambda film: VISCOSITY * (1 + 0.6 * np.cos(2 * film.phi)), **PLAIN, length="2 mm"
    )
    damping = np.pi * VISCOSITY * R * 0.002**3 / C**3 * np.array([1 + 0.3, 1 - 0.3])
    assert np.diag(solution.damping)[:2] == approx(damping, rel=1e-3)
    assert [solution.stiffness[0, 1], -solution.stiffness[1, 0]] == approx(50 * damping, rel=1e-3)


def test_the_recesses_friction_has_their_own_viscosity():
    solution = centred_with(lambda film: VISCOSITY * np.where(film.space.on_land, 1, 3))
    recesses = 5 * R * np.pi / 3 * 0.056
    friction = 4 * 3 * VISCOSITY * (100 * R) ** 2 * recesses / 2.04e-3
    assert solution.friction_power - solution.land_friction_power == approx(friction, rel=1e-9)
