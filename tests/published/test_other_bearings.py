"""Outlines, floors, steps and thrust faces, against the finite volumes of finite_volumes.py.

That solver draws a slanted rim as a staircase, and is itself good to about 0.3 % on these grids.
"""

import numpy as np
from matplotlib.path import Path

from tests.helpers import VISCOSITY, close, recess_pressures, solve_one, vector
from tests.layouts import corners
from tests.published import finite_volumes

R, C, DEEP, SUPPLIED, SPEED = 0.05, 40e-6, 0.02, 2e6, 40.0
X, Y, Z, TILT = 8e-6, -11e-6, -6e-6, 1.2e-4
POINT = {"speed": f"{SPEED} rad/s", "position": vector(X, Y, "m"), "tilt": vector(TILT, 0, "rad")}
AXIAL_POINT = POINT | {"position": POINT["position"] | {"z": f"{Z} m"}}
# The other solver has no centrifugal flow.
LIGHT_OIL = {"viscosity": f"{VISCOSITY} Pa*s", "density": "300 kg/m^3"}


def from_middle(phi, count, first=0.0):
    """The number of the nearest recess, and the angle from its middle in degrees."""
    nearest = np.round((np.degrees(phi) - first) * count / 360)
    return nearest.astype(int) % count + 1, np.degrees(phi) - first - nearest * 360 / count


def compare(changes, phi, length, section, centred, feeds, ratio=0.5):
    """`section` has each cell's radius, axial position, and the sine and cosine of its slope."""
    radius, axial, sin, cos = (each + 0 * phi for each in section)
    slopes = [
        -cos * np.cos(phi),
        -cos * np.sin(phi),
        -(axial * cos + radius * sin) * np.cos(phi),
        sin,
    ]
    gap = centred + np.tensordot([X, Y, TILT, Z], slopes, 1)
    inputs = centred, gap, feeds, radius, length, VISCOSITY, SPEED, SUPPLIED, ratio
    pressure, at_feeds, flow = finite_volumes.solve(*inputs)
    x, y, moment, z = (pressure * radius * slopes).sum(axis=(1, 2)) * 2 * np.pi * length / phi.size

    row = solve_one(lubricant=LIGHT_OIL, grooves=None, **changes)
    forces = [row["force_x"], row["force_y"], row.get("force_z", 0), row["moment_tx"] / R]
    expected = [x, y, z, moment / R]
    fed = recess_pressures(row)[: len(at_feeds)]
    print(
        np.subtract(forces, expected) / np.abs(expected).max(), fed / at_feeds, row["flow"] / flow
    )
    assert close(forces[:2], expected[:2], 0.005) and close(forces, expected, 0.005)
    assert close(fed, at_feeds, 0.005)
    assert close(row["flow"], flow, 0.005)


def test_staggered_trapezoids_and_chevrons_on_a_cone():
    trapezoid = [(-30, -12), (30, -12), (20, 12), (-12, 12)]
    chevron = [(-35, -12), (15, -12), (35, 0), (15, 12), (-35, 12), (-15, 0)]
    rows = [(trapezoid, 4, 0, -17), (chevron, 3, 25, 17)]
    sin, cos = np.sin(np.radians(15)), np.cos(np.radians(15))
    phi, s = finite_volumes.cell_centres(0.07 / cos, 720, 210)
    feeds, groups = np.zeros(phi.shape, dtype=int), []
    for outline, count, first, at in rows:
        number, angle = from_middle(phi, count, first)
        places = np.column_stack([angle.ravel(), 1e3 * s.ravel() * cos - at])
        feeds += (feeds.max() + number) * Path(outline).contains_points(places).reshape(phi.shape)
        place = {"count": count, "first_at": f"{first} deg", "at": f"{at} mm"}
        groups.append(place | {"corners": corners(*outline), "depth": f"{DEEP} m"})
    changes = {"taper_angle": "15 deg", "recesses": groups, "points": AXIAL_POINT}
    section = R + s * sin, s * cos, sin, cos
    compare(changes, phi, 0.07 / cos, section, C + DEEP * (feeds > 0), feeds)


def test_dished_ellipses_with_their_feed_holes():
    phi, s = finite_volumes.cell_centres(0.07, 640, 150)
    number, angle = from_middle(phi, 4)
    depth = 200e-6 * np.maximum(1 - (angle / 35) ** 2 - (s / 0.025) ** 2, 0)
    feeds = number * (np.hypot(np.radians(angle) * R, s) < 0.005)
    recesses = {"count": 4, "angle": "70 deg", "length": "50 mm", "depth": "200 um"}
    recesses |= {"shape": "elliptical", "floor": "dished", "feed_diameter": "10 mm"}
    compare({"recesses": recesses, "points": POINT}, phi, 0.07, (R, s, 0, 1), C + depth, feeds)


def test_a_yates_bearing():
    phi, s = finite_volumes.cell_centres(0.1, 360, 200)
    number, angle = from_middle(phi, 4)
    feeds, beyond = number * (np.abs(angle) < 30) * (np.abs(s) < 0.028), np.abs(s) - 0.035
    on_face = beyond > 0
    centred = np.where(on_face, 30e-6 + DEEP * (beyond < 0.008), C + DEEP * (feeds > 0))
    section = R + beyond * on_face, s.clip(-0.035, 0.035), np.sign(s) * on_face, 1.0 * ~on_face
    faces = {"recess_diameter": "116 mm", "outer_diameter": "130 mm", "clearance": "30 um"}
    changes = {"thrust_faces": faces | {"depth": f"{DEEP} m"}, "points": AXIAL_POINT}
    changes["recesses"] = {"count": 4, "angle": "60 deg", "length": "56 mm", "depth": f"{DEEP} m"}
    compare(changes, phi, 0.1, section, centred, feeds)


def test_a_fed_ring_and_a_stepped_gap():
    phi, s = finite_volumes.cell_centres(0.07, 180, 140)
    feeds = 1 * (np.abs(s) < 0.003)
    changes = {
        "recesses": {"count": 1, "angle": "360 deg", "length": "6 mm", "depth": f"{DEEP} m"},
        "steps": [{"at": "0 mm", "width": "54 mm", "depth": "35 um"}],
        "supply": {"pressure": f"{SUPPLIED} Pa", "restrictor": "none"},
        "points": POINT,
    }
    centred = C + 35e-6 * (np.abs(s) < 0.027) + DEEP * feeds
    compare(changes, phi, 0.07, (R, s, 0, 1), centred, feeds, ratio=1)
