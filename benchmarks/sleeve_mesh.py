"""Show how the default sleeve's results converge with its mesh, at a closure of 20 um.

./run python benchmarks/sleeve_mesh.py
"""

import numpy as np

from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.solvers.sleeve.survey import survey
from tests.helpers import make_film
from tests.sleeves import assemble, condensed

geometry, results = make_film(sleeve={})[0].design, {}
for refinement in (0.55, 0.75, 1.0, 1.4, 1.7):
    sleeve, body = condensed(mesh_sleeve(geometry, refinement), geometry.layout, refinement)
    assembly = assemble(sleeve, body, 0.12, 1.0, points__closure="20 um")
    finest = survey(sleeve, body, assembly.adjustments)[0]
    solution = assembly.solution(0, -3e-6, 125.0)
    stiffness_lost = 1 - solution.stiffness[1, 1] / solution.rigid_coefficients[0][1, 1]
    shape = assembly.bore.gap.sleeve[0].shapes[0]
    results[refinement] = body.solid.nodes.size, assembly.rows[0], stiffness_lost, shape

lands = finest.lands
places = 2 * lands.angle / lands.layout.pad_angle, 2 * lands.z / lands.layout.length
print("refinement, unknowns, draw um, nut kN, stress MPa, stiffness lost %, bore error um")
for refinement, (unknowns, row, stiffness_lost, shape) in results.items():
    print(
        f"{refinement:5}{unknowns:9}{row['draw'] * 1e6:8.2f}{row['nut_force'] / 1e3:8.2f}"
        f"{row['sleeve_stress'] / 1e6:8.1f}{100 * stiffness_lost:8.2f}"
        f"{np.abs(shape(*places) - finest.movement[0]).max() * 1e6:8.3f}"
    )
