"""Condense each design: an elastic sleeve, rigid segments, a hydroplastic bush, and a housing."""

from dataclasses import replace

import numpy as np
from mpi4py import MPI
from scipy import linalg, sparse

from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import CondensedSleeve, Patches, load_slices
from hydrospindle.model.designs import Bush, Segments
from hydrospindle.model.lands import MODES, gauss_points
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Cone, Material
from hydrospindle.model.solid import SolidMesh, cell_maps, find_cones, locate
from hydrospindle.solvers.sleeve.loads import (
    Contact,
    Loads,
    Surface,
    bore_loads,
    contact_loads,
    filler_load,
    jaw_loads,
    knots_of,
)
from hydrospindle.solvers.sleeve.response import solve_unit_loads

# A weak spring centres a part that only its seat holds, and takes some 1e-5 of a load. This is
# its stiffness over Young's modulus times the bore's radius.
_CENTRING = 1e-5
# A thin layer between band and seat keeps the contact's matrix regular where patches are finer
# than the mesh. This is its thickness in radii; in steel it is compressed by 0.5 nm under 10 MPa.
_LAYER = 2e-4


def condense_sleeve(
    solid: SolidMesh,
    layout: PadLayout,
    material: Material,
    refinement: float = 1.0,
    comm: MPI.Intracomm = MPI.COMM_SELF,
) -> tuple[CondensedSleeve, Floats]:
    """Return the sleeve's condensed linear response, and its displacement fields.

    The nut keeps the thread square and at its draw, but lets it float sideways.
    """
    bands, bore, thread = (Surface.of_faces(solid, tag) for tag in ("band", "bore", "thread"))
    anchor = float(np.average(thread.points[:, 2], weights=thread.area))
    contact = contact_loads(layout, bands, find_cones(solid, layout.pads), refinement, anchor)
    jaws, on_thread = jaw_loads(layout, thread)
    kinds = [contact.normal, contact.friction, bore_loads(layout, bore), on_thread]
    slices = load_slices(len(contact.patches.area), layout.pads, len(jaws.area))
    layer = _contact_layer(contact, layout, material)

    def typical_loads(compliance: Floats) -> Floats:
        """Return two typical load cases, draw and recess pressure, with the bands in contact."""
        loads = np.zeros((len(compliance), 2))
        loads[slices.bore, 1][MODES - 1 :: MODES] = 1
        moved = compliance[slices.normal] @ loads
        moved[:, 0] += contact.per_draw[slices.normal]
        loads[slices.normal] = -linalg.solve(
            compliance[slices.normal, slices.normal] + layer, moved
        )
        return loads

    found = solve_unit_loads(solid, material, layout.pads, kinds, [1], typical_loads, comm)
    # Only the net force of each load pushes the floating sleeve sideways.
    sideways = np.vstack([_net_force(kind, solid, layout.pads) for kind in kinds])
    sideways[slices.jaws] = 0
    spring = _CENTRING * material.youngs_modulus * layout.radius
    compliance = found.compliance + sideways @ sideways.T / spring
    sleeve = _in_seat(compliance, contact, layout, material)
    stress, to_fields = (np.pad(each, ((0, 0), (0, 1))) for each in (found.stress, found.to_fields))
    sleeve = replace(sleeve, symmetric=not solid.is_whole, jaws=jaws)
    return replace(sleeve, stress=stress, to_fields=to_fields), found.fields


def _in_seat(
    compliance: Floats, contact: Contact, layout: PadLayout, material: Material
) -> CondensedSleeve:
    """Return a sleeve without stresses or jaws, with the contact layer and the draw added."""
    count = len(contact.patches.area)
    response = np.pad(compliance, (0, 1))
    response[:count, :count] += _contact_layer(contact, layout, material)
    response[-1, : 2 * count] = response[: 2 * count, -1] = contact.per_draw
    no_rows = np.zeros((0, len(response)))
    return CondensedSleeve(
        layout=layout,
        cones=contact.cones,
        symmetric=True,
        contacts=contact.patches,
        jaws=Patches(*(values[:0] for values in vars(contact.patches).values())),
        response=response,
        per_strain=contact.per_strain,
        stress=no_rows,
        to_fields=no_rows,
    )


def housing_compliance(
    solid: SolidMesh, material: Material, sleeve: CondensedSleeve, refinement: float = 1.0
) -> Floats:
    """Return the compliance that an elastic seat adds at the contact loads, in m/N."""
    seat = Surface.of_faces(solid, "band")
    contact = contact_loads(sleeve.layout, seat, sleeve.cones, refinement, like=sleeve.contacts)
    kinds = [contact.normal, contact.friction]
    even_only = [1] if sleeve.symmetric else []
    return solve_unit_loads(solid, material, sleeve.layout.pads, kinds, even_only).compliance


def _contact_layer(contact: Contact, layout: PadLayout, material: Material) -> Floats:
    """Return the compliance of the thin contact layer on the bands, in m/N."""
    return np.diag(_LAYER * layout.radius / material.youngs_modulus / contact.patches.area)


def _net_force(kind: Loads, solid: SolidMesh, pads: int) -> Floats:
    """Return the net force (x, y) of each of the ring's unit loads of one kind."""
    on_body = np.column_stack([kind.forces[axis::3].sum(axis=0) for axis in range(3)])
    copies = np.eye(3)[None] if solid.is_whole else cell_maps(pads)
    return kind.gather.T @ np.vstack([on_body @ to_copy.T for to_copy in copies])[:, :2]


def condense_segments(
    segments: Segments, material: Material, refinement: float = 1.0
) -> CondensedSleeve:
    """Condense rigid segments that shift and tilt freely. The material only scales weak springs."""
    layout, cones = segments.layout, segments.cones
    half, end = layout.length / 2, layout.recess_length / 2
    angles = np.array([0, layout.recess_angle, layout.pad_angle]) / 2
    cylinder = Cone(-half, half, layout.radius, 0, 0)
    bore = _rigid_surface(layout, [(cylinder, angles, np.array([-half, -end, end, half]))], 12)
    bands = _rigid_surface(layout, [(cone, *knots_of(cone, refinement)) for cone in cones], 3)
    contact = contact_loads(layout, bands, cones, refinement, anchor=-half)
    kinds = [contact.normal, contact.friction, bore_loads(layout, bore)]
    moved = np.hstack([(kind.forces @ kind.gather).toarray() for kind in kinds])
    spring = _CENTRING * material.youngs_modulus * layout.radius / layout.pads
    return _in_seat(moved.T @ moved / spring, contact, layout, material)


def condense_bush(
    solid: SolidMesh,
    bush: Bush,
    material: Material,
    refinement: float = 1.0,
    comm: MPI.Intracomm = MPI.COMM_SELF,
) -> tuple[CondensedSleeve, Floats]:
    """Condense the segments in their bush, and return the bush's displacement fields too.

    The plunger's stroke takes the place of the draw, and its force that of the nut's.
    """
    layout = bush.layout
    segments = condense_segments(bush.segments, material, refinement)
    inside, outside = Surface.of_faces(solid, "band"), Surface.of_faces(solid, "filler")
    on_segments = contact_loads(layout, inside, segments.cones, refinement, like=segments.contacts)
    kinds = [Loads(-on_segments.normal.forces, on_segments.normal.gather)]
    kinds.append(filler_load(layout, outside))

    def typical_loads(compliance: Floats) -> Floats:
        """Return the one typical load case: the filler's pressure."""
        return np.eye(len(compliance))[:, -1:]

    found = solve_unit_loads(solid, material, layout.pads, kinds, [1], typical_loads, comm)
    # The filler's pressure is that at which the bush and its own compression take up the stroke.
    size, normal = len(segments.response), segments.slices.normal
    taken_up = found.compliance[-1, -1] + bush.filler_volume / bush.filler_modulus
    pressure = np.zeros(size)
    pressure[normal], pressure[-1] = -found.compliance[-1, :-1], bush.plunger_area
    on_bush = np.vstack([np.eye(size)[normal], pressure / taken_up])
    response = segments.response.copy()
    response[:, -1] = 0
    response[normal] += found.compliance[:-1] @ on_bush
    response[-1] = -bush.plunger_area * on_bush[-1]
    stress, to_fields = found.stress @ on_bush, found.to_fields @ on_bush
    return replace(segments, response=response, stress=stress, to_fields=to_fields), found.fields


def _rigid_surface(
    layout: PadLayout, parts: list[tuple[Cone, Floats, Floats]], count: int
) -> Surface:
    """Sample cones between stations of angle and z. Each pad can move in x and y, and tilt."""
    places, areas = [], []
    for cone, across, along in parts:
        (angle, arcs), (z, lengths) = gauss_points(across, count), gauss_points(along, count)
        phi, z = (a.ravel() for a in np.meshgrid(layout.pitch / 2 - angle, z, indexing="ij"))
        radius = cone.radius + (z - cone.start) * cone.slope
        places.append(np.column_stack([radius * np.cos(phi), radius * np.sin(phi), z]))
        areas.append(np.outer(arcs, lengths).ravel() * radius * np.hypot(1, cone.slope))
    points = np.vstack([np.vstack(places) @ to_cell.T for to_cell in cell_maps(layout.pads)])
    pad = locate(layout.pads, points)[0] // 2
    centre = layout.radius * np.exp(1j * layout.pitch * (pad + 0.5))
    arm = (points - np.column_stack([centre.real, centre.imag, 0 * pad])) / layout.length
    motions = np.zeros((len(points), 3, layout.pads, 4))
    for axis in (0, 1):
        motions[np.arange(len(pad)), :, pad, axis] = np.eye(3)[axis]
        motions[np.arange(len(pad)), :, pad, 2 + axis] = np.cross(np.eye(3)[axis], arm)
    inward = -points * (1, 1, 0) / np.hypot(*points[:, :2].T)[:, None]
    movement = sparse.csr_array(motions.reshape(points.size, -1))
    return Surface(points, np.tile(np.concatenate(areas), 2 * layout.pads), inward, movement)
