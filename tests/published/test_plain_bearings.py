"""Plain bearings against published tables: laminar, at one viscosity, rigid.

The tables are as transcribed in the public projects named; the books were not opened.
"""

import numpy as np
import pytest
from pytest import approx

from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.film_mesh import FilmMesh
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.oil import Oil
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.space import FilmSpace
from tests.helpers import PLAIN, matrix, solve_gap, solve_one, vector
from tests.published.finite_differences import sommerfeld_number

MU, OMEGA, D, C = 0.02, 100 * np.pi, 0.1, 1e-4


def plain(ratio, grooves, **points):
    return solve_one(
        **PLAIN | {"grooves": grooves},
        lubricant={"viscosity": f"{MU} Pa*s", "density": "870 kg/m^3"},
        length=f"{ratio * D} m",
        clearance=f"{C} m",
        cavitation="reynolds",
        points={"speed": "3000 rpm", **points},
    )


def two_grooves(ratio, load):
    """Eccentricity ratio, attitude angle, and k c / W and c c omega / W, under a load along -y."""
    grooves = {"angle": "20 deg", "count": 2, "first_at": "0 deg"}
    row = plain(ratio, grooves, load=vector(0, -load, "N"))
    k, c = (matrix(row, letter)[:2, :2] * C / load for letter in "kc")
    return (
        np.hypot(row["x"], row["y"]) / C,
        np.degrees(np.arctan2(row["x"], -row["y"])),
        k,
        c * OMEGA,
    )


@pytest.mark.parametrize(
    ("ratio", "eccentricity", "sommerfeld", "attitude"),
    [
        (1, 0.2, 0.2518, 73.858),
        (1, 0.4, 0.6108, 62.571),
        (1, 0.6, 1.3146, 50.536),
        (1, 0.8, 3.5663, 36.235),
        (1, 0.9, 8.4352, 26.482),
        (0.5, 0.2, 0.0783, 75.142),
        (0.5, 0.4, 0.2026, 61.778),
        (0.5, 0.6, 0.4982, 48.049),
        (0.5, 0.8, 1.7339, 32.938),
        (0.5, 0.9, 5.0881, 23.566),
    ],
)
def test_butenschoen(ratio, eccentricity, sommerfeld, attitude):
    """Butenschoen 1976, from the tests of mboct-mbdyn-pkg; within 0.075 % and 0.016 deg.

    The film starts at the widest gap. So = W (c/R)^2 / (mu omega L D). In four rows the table
    itself is 0.10 to 0.25 % below an independent converged solution, which then takes its place.
    """
    feed_line = {"angle": "0 deg", "count": 1, "first_at": "180 deg"}
    row = plain(ratio, feed_line, position=vector(eccentricity * C, 0, "m"))
    found = (
        np.hypot(row["force_x"], row["force_y"]) * (2 * C / D) ** 2 / (MU * OMEGA * ratio * D**2)
    )
    angle = np.degrees(np.arctan2(row["force_y"], -row["force_x"]))
    print(f"{100 * (found / sommerfeld - 1):.3f} %, {angle - attitude:.3f} deg")
    converged = sommerfeld_number(ratio, eccentricity)
    table_is_off = (ratio, eccentricity) in ((1, 0.6), (1, 0.8), (1, 0.9), (0.5, 0.9))
    assert table_is_off == (abs(converged / sommerfeld - 1) > 1e-3)
    assert found == approx(converged, rel=1e-3)
    assert found == approx(sommerfeld, rel=1.8e-3 if table_is_off else 7.5e-4)
    assert angle == approx(attitude, abs=0.016)


@pytest.mark.parametrize(
    "published",
    [
        (1.656, 0.244, 65.85, 1.69, 5.06, -2.20, 1.95, 9.93, 2.15, 4.80),
        (0.917, 0.372, 57.45, 2.12, 4.01, -1.30, 1.85, 7.70, 2.06, 3.23),
        (0.580, 0.477, 51.01, 2.67, 3.70, -0.78, 1.75, 6.96, 1.94, 2.40),
    ],
)
def test_lund_and_thomsen(published):
    """Lund and Thomsen 1978, L/D = 1/2, from the tests of ROSS.

    Their x lies along the load, and S = mu N L D (R/c)^2 / W.
    """
    number, eccentricity, attitude, kxx, kxy, kyx, kyy, bxx, bxy, byy = published
    found, angle, k, c = two_grooves(0.5, MU * 50 * 0.5 * D**2 * (D / 2 / C) ** 2 / number)
    ours, theirs = (
        np.array([k, c]),
        np.array([[[kyy, -kyx], [-kxy, kxx]], [[byy, -bxy], [-bxy, bxx]]]),
    )
    print(found - eccentricity, angle - attitude, np.abs(ours / theirs - 1).max())
    assert found == approx(eccentricity, abs=6e-4)
    assert angle == approx(attitude, abs=0.1)
    assert ours == approx(theirs, rel=0.034)


@pytest.mark.parametrize(
    ("ratio", "load", "eccentricity", "attitude", "converged"),
    [
        (1, 10638, 0.4592, 49.39, [1.567, 0.821, -3.582, 2.167, 2.244, -1.924, -1.924, 7.388]),
        (0.5, 2155, 0.4769, 51.10, [1.772, 0.806, -3.713, 2.647, 2.456, -1.982, -1.982, 6.989]),
    ],
)
def test_the_case_shared_with_ross(ratio, load, eccentricity, attitude, converged):
    """Converged values of independent solvers under the Reynolds condition."""
    found, angle, k, c = two_grooves(ratio, load)
    print(f"{100 * np.abs(np.ravel([k, c]) / converged - 1).max():.2f} %")
    assert found == approx(eccentricity, abs=5e-4)
    assert angle == approx(attitude, abs=0.1)
    assert np.ravel([k, c]) == approx(converged, rel=5.5e-3 if ratio == 1 else 6e-4)


def test_fowells_pocketed_slider():
    """Fowell and others 2007, by quadrature of its closed form: a cavity from 2.000 to 3.611 mm,
    and a peak of 9.81 MPa absolute at 5 mm. Here it is a very long bearing, 10 mm around.
    """
    diameter = 0.01 / np.pi
    short, layout = (
        FilmLayout.of_pads(PadLayout(diameter, ratio * diameter, 1, groove_angle=0.0))
        for ratio in (2.5, 1000)
    )
    mesh = mesh_film(short, refinement=1.2451)
    space = FilmSpace(layout, FilmMesh(mesh.points * (1, 400), mesh.cells, mesh.recess))
    bearing = Bearing(
        layout, Oil(0.01, 870), cavitation="mass_conserving", cavitation_pressure=-1e5
    )
    x = 1e3 * space.points[:, 0] + 5
    gap = 1e-6 * (1.05 - 0.005 * x + ((x > 2) & (x < 5)))
    state = solve_gap(Film.of(bearing, space), gap, 2 / diameter)

    middle = np.abs(space.nodes[:, 1]) < 1e-9
    along = 1e3 * space.nodes[middle, 0] + 5
    assert np.abs(along[:, None] - [2, 5]).min(axis=0).max() < 1e-3, "nodes on the pocket's edges"
    pressure, cavity = (
        (space.to_nodes @ values)[middle] for values in (state.pressure, state.cavity * 1.0)
    )
    print(pressure.max() + 1e5, along[cavity > 0].min(), along[cavity > 0].max())
    assert pressure.max() + 1e5 == approx(9.81e6, rel=1.5e-4)
    assert along[pressure.argmax()] == approx(5, abs=1e-3)
    assert [along[cavity > 0].min(), along[cavity > 0].max()] == approx([2, 3.611], abs=0.051)
