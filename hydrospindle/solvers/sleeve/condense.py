"""Condense an elastic sleeve, and an elastic housing around any sleeve."""

import numpy as np
from mpi4py import MPI
from scipy import linalg

from hydrospindle.model.arrays import Floats
from hydrospindle.model.cells import cell_maps
from hydrospindle.model.condensed import CondensedSleeve, places_of
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.pad_modes import MODES
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh, find_cones
from hydrospindle.solvers.sleeve.loads import Contact, Loads, bore_loads, contact_loads, jaw_loads
from hydrospindle.solvers.sleeve.response import respond
from hydrospindle.solvers.sleeve.surface import Surface

# In moduli times radii: the spring that centres a part which only its seat holds. It takes some
# 1e-5 of a load.
FLOATING = 1e-5
# In radii per modulus: a layer between band and seat that keeps the contact's matrix regular
# where patches are finer than the mesh. In steel it gives by 0.5 nm under 10 MPa.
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
    bands, bore, thread = (
        Surface.of_mesh(solid.nodes, solid.faces[name]) for name in ("band", "bore", "thread")
    )
    cones = find_cones(solid, layout.pads)
    anchor = float(np.average(thread.points[:, 2], weights=thread.area))
    contact = contact_loads(layout, bands, cones, refinement, anchor)
    jaws, on_thread = jaw_loads(layout, thread)
    kinds = [contact.normal, contact.friction, bore_loads(layout, bore), on_thread]
    places = places_of(len(contact.patches.area), layout.pads, len(jaws.area))
    layer = contact_layer(contact, layout, material)

    def typical(compliance: Floats) -> Floats:
        """Return two typical load cases, draw and recess pressure, with the bands in contact."""
        loads = np.zeros((len(compliance), 2))
        loads[places.bore, 1][MODES - 1 :: MODES] = 1
        moved = compliance[places.normal] @ loads
        moved[:, 0] += contact.per_draw[places.normal]
        loads[places.normal] = -linalg.solve(
            compliance[places.normal, places.normal] + layer, moved
        )
        return loads

    found = respond(solid, material, layout.pads, kinds, [1], typical, comm)
    # Only the net force of each load pushes the floating sleeve sideways.
    sideways = np.vstack([_net_force(kind, solid, layout.pads) for kind in kinds])
    sideways[places.jaws] = 0
    spring = FLOATING * material.youngs_modulus * layout.radius
    response = np.pad(found.compliance + sideways @ sideways.T / spring, (0, 1))
    response[places.normal, places.normal] += layer
    response[-1, : places.friction.stop] = response[: places.friction.stop, -1] = contact.per_draw
    stress, to_fields = (np.pad(each, ((0, 0), (0, 1))) for each in (found.stress, found.to_fields))
    condensed = CondensedSleeve(
        layout=layout,
        cones=cones,
        symmetric=not solid.is_whole,
        contacts=contact.patches,
        jaws=jaws,
        response=response,
        per_strain=contact.per_strain,
        stress=stress,
        to_fields=to_fields,
    )
    return condensed, found.fields


def housing_compliance(
    solid: SolidMesh, material: Material, sleeve: CondensedSleeve, refinement: float = 1.0
) -> Floats:
    """Return the compliance that an elastic seat adds at the contact loads, in m/N."""
    seat = Surface.of_mesh(solid.nodes, solid.faces["band"])
    contact = contact_loads(sleeve.layout, seat, sleeve.cones, refinement, like=sleeve.contacts)
    kinds = [contact.normal, contact.friction]
    even_only = [1] if sleeve.symmetric else []
    return respond(solid, material, sleeve.layout.pads, kinds, even_only).compliance


def contact_layer(contact: Contact, layout: PadLayout, material: Material) -> Floats:
    """Return the compliance of the thin contact layer on the bands, in m/N."""
    return np.diag(_LAYER * layout.radius / material.youngs_modulus / contact.patches.area)


def _net_force(kind: Loads, solid: SolidMesh, pads: int) -> Floats:
    """Return the net force (x, y) of each of the ring's unit loads of one kind."""
    on_body = np.column_stack([kind.forces[axis::3].sum(axis=0) for axis in range(3)])
    copies = np.eye(3)[None] if solid.is_whole else cell_maps(pads)
    return kind.gather.T @ np.vstack([on_body @ to_copy.T for to_copy in copies])[:, :2]
