"""Sleeves for tests and benchmarks, solved in this process."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import sparse
from scipy.interpolate import CloughTocher2DInterpolator

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.gap import fit_sleeve_terms
from hydrospindle.analysis.points import solve_points
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.meshing.tetrahedra import solid_from_arrays
from hydrospindle.model.film_mesh import first_coincident
from hydrospindle.model.lands import Lands
from hydrospindle.model.solid import MIRRORED, cell_maps, locate
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.sleeve.adjustment import adjust, as_adjusted
from hydrospindle.solvers.sleeve.condense import condense_sleeve
from hydrospindle.solvers.sleeve.loads import Loads, Surface, contact_loads, lands_and_recess
from hydrospindle.solvers.sleeve.response import solve_unit_loads
from hydrospindle.solvers.sleeve.survey import Body, survey
from tests.helpers import make_film, make_model

STEEL = make_film(sleeve={}, refinement=0.3)[0].sleeve.material.elastic


def condensed(solid, layout, refinement, material=STEEL):
    """The condensed sleeve and its body."""
    sleeve, fields = condense_sleeve(solid, layout, material, refinement)
    return sleeve, Body(sleeve, solid, material, fields)


@cache
def default_sleeve(refinement=0.5):
    geometry = make_film(sleeve={}, refinement=0.3)[0].design
    return condensed(mesh_sleeve(geometry, refinement), geometry.layout, refinement)


@dataclass
class Assembly:
    """A sleeve in the five-pad bearing, adjusted to the closures of its points."""

    section: object
    model: BearingModel
    adjustments: list
    rows: list

    @property
    def bore(self):
        return self.model.bore

    def solve(self, rigid=False):
        model = replace(self.model, compliance=None) if rigid else self.model
        return solve_points(model, self.section.all_points).rows

    def solution(self, x, y, speed=0.0, tilt=(0.0, 0.0), rigid=False):
        bore = Bore(self.bore.film, self.bore.gap) if rigid else self.bore
        journal = bore.journal(self.adjustments[-1].closure, tilt)
        return journal.solve(np.array([x, y], dtype=float), journal.conditions(speed))


def assemble(sleeve, body=None, friction=0.0, refinement=0.6, **changes):
    changes = {"supply__sized_at_closure": "15 um", "points__closure": "15 um"} | changes
    section, model = make_model(refinement, sleeve={}, **changes)
    film, gap = model.bore.film, model.gap
    adjustments = adjust(sleeve, film, gap.clearance, section.closures, friction)
    lands, rows = survey(sleeve, body, adjustments)
    gap = replace(gap, sleeve=fit_sleeve_terms(lands))
    peaks = np.array([row.get("sleeve_stress", np.nan) for row in rows])
    model = replace(model, gap=gap, compliance=as_adjusted(sleeve, adjustments, peaks))
    return Assembly(section, model, adjustments, rows)


def mirrored_ring(cell, pads):
    """The same elements, mirrored and repeated into a ring that has no planes of symmetry."""
    count, maps = len(cell.nodes), cell_maps(pads)
    points = np.vstack(list(cell.nodes @ maps.mT))
    twin = first_coincident(points, 1e-8)
    both_ways = (cell.tetrahedra, cell.tetrahedra[:, MIRRORED])
    cells = np.vstack([both_ways[i % 2] + i * count for i in range(len(maps))])
    faces = {
        name: twin[np.vstack([triangles[:, :3] + i * count for i in range(len(maps))])]
        for name, triangles in cell.faces.items()
    }
    return solid_from_arrays(points, twin[cells], faces)


def solve_whole_ring(ring, sleeve, assembly, solution, refinement):
    """Load the whole ring with a coupled film's pressure, point by point, and its contact forces.

    No symmetry and no pad modes enter. Gives the pads' shapes, and the gaps at the pressed bands.
    """
    layout, state, tight = sleeve.layout, solution.states[0], assembly.adjustments[-1].tightening
    bands, bore = (Surface.of_faces(ring, name) for name in ("band", "bore"))
    contact = contact_loads(layout, bands, sleeve.cones, refinement)
    cell, angle = locate(layout.pads, bore.points)
    angle, z = -((-1) ** cell) * angle, bore.points[:, 2]
    on_lands, in_recess = lands_and_recess(layout, bore)
    space = state.film.space
    field = CloughTocher2DInterpolator(space.nodes, space.to_nodes @ state.pressure, fill_value=0)
    pressure = field(layout.radius * (angle + cell // 2 * layout.pitch), z) * on_lands
    pressure += state.recess_pressure[cell // 2] * in_recess
    normal, forces = contact.normal.forces @ contact.normal.gather, solution.seating.forces
    total = normal @ forces + bore.loads(-bore.normal, sparse.csr_array(pressure[:, None])) @ [1]
    total += contact.friction.forces @ contact.friction.gather @ tight.loads[sleeve.slices.friction]
    load = Loads(sparse.csr_array(total[:, None]), sparse.csr_array([[1.0]]))
    moved = solve_unit_loads(ring, STEEL, layout.pads, [load]).fields[0].astype(float)

    # The sleeve floats to where its pressed bands touch the seat.
    pressed, shifts = forces > 0, np.tile(np.eye(3)[:2], len(ring.nodes)).T
    gaps = (normal.T @ moved + tight.draw * contact.per_draw[: len(forces)])[pressed]
    shift = np.linalg.lstsq((normal.T @ shifts)[pressed], -gaps)[0]
    lands = Lands(layout, cell[on_lands] // 2, angle[on_lands], z[on_lands], bore.area[on_lands])
    shapes, _ = lands.fit((bore.along(bore.outward) @ (moved + shifts @ shift))[on_lands])
    return shapes, gaps + (normal.T @ shifts)[pressed] @ shift


def film_in(assembly, shapes, solution):
    """The film alone at the turn's position, in a rigid bore with these pads."""
    gap = assembly.bore.gap
    gap = replace(gap, sleeve=(replace(gap.sleeve[-1], shapes=shapes),))
    journal = Bore(assembly.bore.film, gap).journal(gap.sleeve[0].closure)
    return journal.solve(solution.position, solution.conditions)
