"""Seeded random bearings of every kind, as changes to the five-pad study of `tests.helpers`."""

import numpy as np

from tests.helpers import vector

MODELS = ["none", "none", "half_sommerfeld", "reynolds", "mass_conserving"]
RESTRICTORS = [
    {"restrictor": "capillary"},
    {"restrictor": "orifice"},
    {"restrictor": "orifice", "length": "2 mm"},
    {"restrictor": "constant_flow"},
    {"restrictor": "progressive", "flow_ratio": 1.6},
    {"restrictor": "self_compensating"},
]


def corners(*pairs):
    """A polygon's corners from pairs of degrees and millimetres."""
    return [{"angle": f"{angle:.10g} deg", "z": f"{z:.10g} mm"} for angle, z in pairs]


def random_group(random, diameter, middle, room, clearance, holes):
    """A row of recesses around z = middle, within `room` mm. The clearance is in um."""
    count = int(random.integers(3, 7))
    angle, length = random.uniform(0.4, 0.8) * 360 / count, random.uniform(0.5, 0.85) * room
    group = {
        "count": count,
        "at": f"{middle} mm",
        "first_at": f"{random.choice([0, 0, 17, 45])} deg",
    }
    shape = random.choice(["rectangular", "rectangular", "elliptical", "trapezoid", "chevron"])
    a, b = angle / 2, length / 2
    if shape == "trapezoid":
        group["corners"] = corners((-a, -b), (a, -b), (0.6 * a, b), (-0.5 * a, b))
    elif shape == "chevron":
        ends = [(-a, -b), (0.4 * a, -b), (a, 0), (0.4 * a, b), (-a, b), (-0.5 * a, 0)]
        group["corners"] = corners(*ends)
    else:
        group |= {"shape": str(shape), "angle": f"{angle} deg", "length": f"{length} mm"}
    group["depth"] = f"{clearance * random.choice([6, 15, 40, 100])} um"
    if holes:
        narrowest = min(np.radians(angle) * diameter / 2, length)
        group["feed_diameter"] = f"{random.uniform(0.05, 0.2) * narrowest} mm"
        group["floor"] = "flat" if "corners" in group else str(random.choice(["flat", "dished"]))
    return group


def random_layout(seed):
    """Return the changes that make a random bearing, and a point at which its journal is held."""
    random = np.random.default_rng(seed)
    diameter, clearance = random.uniform(40, 160), random.uniform(15, 40)
    rows, kind = int(random.choice([1, 1, 2])), random.choice(["cylinder", "cone", "yates"])
    length = diameter * random.uniform(0.45, 0.7) * (0.4 + 0.6 * rows)
    middles, holes = length * (np.arange(rows) - (rows - 1) / 2) / rows, random.random() < 0.4
    room = length / rows * (0.9 if rows > 1 else 1)
    groups = [random_group(random, diameter, z, room, clearance, holes) for z in middles]
    bearing = {
        "diameter": f"{diameter} mm",
        "length": f"{length} mm",
        "clearance": f"{clearance} um",
        "recesses": groups,
        "grooves": None,
        "supply": {"pressure": "3 MPa", "pressure_ratio": random.uniform(0.35, 0.65)},
        "cavitation": str(random.choice(MODELS)),
        "turbulence": bool(random.random() < 0.3),
        "inertia": bool(random.random() < 0.25),
    }
    bearing["supply"] |= RESTRICTORS[random.integers(len(RESTRICTORS))]
    if rows > 1 and random.random() < 0.5:
        bearing["ring_grooves"] = [{"at": "0 mm", "width": f"{0.04 * length} mm"}]
    if rows == 1 and kind != "yates" and random.random() < 0.4:
        bearing["grooves"] = {"angle": f"{random.choice([0, 4])} deg"}
    if random.random() < 0.15:
        step = {"at": f"{0.1 * length} mm", "width": f"{0.5 * length} mm"}
        bearing["steps"] = [step | {"depth": f"{0.5 * clearance} um"}]

    offset = random.uniform(0.1, 0.6) * clearance * np.exp(2j * np.pi * random.random())
    position = vector(offset.real, offset.imag, "um")
    if kind == "cone":
        bearing["taper_angle"] = f"{random.choice([-1, 1]) * random.uniform(5, 30)} deg"
    if kind == "yates":
        faces = {
            "recess_diameter": f"{1.2 * diameter} mm",
            "outer_diameter": f"{1.4 * diameter} mm",
        }
        bearing["thrust_faces"] = faces | {"depth": "2 mm", "clearance": f"{1.2 * clearance} um"}
    if kind != "cylinder":
        position["z"] = f"{random.uniform(-0.3, 0.3) * clearance} um"
    speed = random.choice([0, 1, -1, 1]) * random.uniform(1, 15) * 2000 / diameter
    tilt = vector(*random.uniform(-100, 100, 2) * clearance / length, "urad")
    return bearing, {"speed": f"{speed} rad/s", "position": position, "tilt": tilt}
