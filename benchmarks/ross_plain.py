"""Time ROSS on the plain bearing of film_speed.py. This runs in ROSS's environment."""

import contextlib
import io
import json
import math
import time

import ross

LUBRICANT = {
    "temperature1": 313.15,
    "temperature2": 373.15,
    "liquid_viscosity1": 0.02,
    "liquid_viscosity2": 0.02,
    "liquid_density": 870.0,
    "liquid_specific_heat": 1900.0,
    "liquid_thermal_conductivity": 0.13,
}
LUBRICANT = ross.bearings.lubricants.lubricants_dict["ISOVG32"] | LUBRICANT
LOADS = {0.1: 10638.0, 0.05: 2155.0}
SPEED, CLEARANCE = 100 * math.pi, 1e-4


def solve(length: float) -> ross.PlainJournal:
    """Return the bearing, whose constructor finds the equilibrium and the coefficients."""
    with contextlib.redirect_stdout(io.StringIO()):
        return ross.PlainJournal(
            n=0,
            pad_axial_length=length,
            journal_diameter=0.1,
            radial_clearance=CLEARANCE,
            n_pads=2,
            pad_arc=math.radians(160),
            oil_supply_temperature=313.15,
            speed=[SPEED],
            fys_load=-LOADS[length],
            lubricant=LUBRICANT,
            oil_flow_v=1e-3,
            thermal_type=None,
            total_ex_film=40,
            total_ez_film=20,
            total_ey_film=10,
            total_ey_pad=2,
        )


results = {}
for length, load in LOADS.items():
    times = []
    for _ in range(8):
        started = time.perf_counter()
        bearing = solve(length)
        times.append(time.perf_counter() - started)
    coefficients = [
        float(getattr(bearing, letter + pair)[0]) * CLEARANCE / load * factor
        for letter, factor in (("k", 1), ("c", SPEED))
        for pair in ("xx", "xy", "yx", "yy")
    ]
    results[length] = {"seconds": min(times), "coefficients": coefficients}
print(json.dumps(results))
