"""Time ROSS's Campbell diagram of the rotor in tests/spindles.py, in ROSS's own environment."""

import json
import math
import sys
import time

import numpy as np
import ross

steel = ross.Material("steel", rho=7850, E=210e9, Poisson=0.3)
shaft = [ross.ShaftElement(0.04, 0.03, outer, material=steel) for outer in [0.08] * 10 + [0.1] * 3]
rotor = ross.Rotor(
    shaft,
    [ross.DiskElement(13, m=12, Id=0.06, Ip=0.1)],
    [ross.BearingElement(0, kxx=3e8, cxx=1e4), ross.BearingElement(10, kxx=5e8, cxx=2e4)],
)
speeds = np.array(json.loads(sys.argv[1]))
rotor.run_modal(1.0)  # whatever it compiles is not timed
started = time.perf_counter()
if len(speeds) > 2:
    rotor.run_campbell(speeds)
seconds = time.perf_counter() - started


def bending(speed: float) -> list[float]:
    """Return the first four damped lateral frequencies, in Hz, at a speed in rad/s."""
    found = rotor.run_modal(speed, num_modes=24)
    pairs = zip(found.wd, found.shapes, strict=False)
    return sorted(w / math.tau for w, shape in pairs if shape.mode_type == "Lateral" and w > 1)[:4]


print(json.dumps({"seconds": seconds, "frequencies": [bending(speeds[i]) for i in (0, -1)]}))
