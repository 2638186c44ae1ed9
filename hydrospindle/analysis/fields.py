"""A film's pressure and gap on the bore, for ParaView and the report's maps."""

import meshio
import numpy as np

from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.turn import Turn


def film_field(journal: Journal, turn: Turn) -> meshio.Mesh:
    """The film as nine-node quadrilaterals on the journal's surface."""
    state, film, space = turn.states[0], journal.film, journal.film.space
    phi, z = film.on_bore(space.nodes)
    radius = film.bearing.layout.radius
    thickness = journal.gap_at(phi, z, turn)
    inside_recess = np.ones(len(z), dtype=bool)
    inside_recess[space.cells[space.recess == 0]] = False
    # The gap function holds on the lands; over a recess, the field shows that of its rim.
    for recess in range(1, film.bearing.layout.recess_count + 1):
        nodes = np.unique(space.cells[space.recess == recess])
        thickness[nodes[inside_recess[nodes]]] = thickness[nodes[~inside_recess[nodes]]].mean()
    pressure = space.to_nodes @ state.pressure
    if film.bearing.cavitation != "none":
        pressure = np.maximum(pressure, film.bearing.cavitation_pressure)
    fields = {
        "pressure": pressure,
        "cavity": space.to_nodes @ state.ruptured.astype(float),
        "fill": np.clip(1 - space.to_nodes @ state.missing / thickness, 0, 1),
        "gap": thickness,
        "phi_deg": np.degrees(phi),
    }
    return meshio.Mesh(
        np.column_stack([radius * np.cos(phi), radius * np.sin(phi), z]).astype(np.float32),
        [("quad9", space.cells.astype(np.int32))],
        point_data={name: values.astype(np.float32) for name, values in fields.items()},
        cell_data={"recess": [space.recess.astype(np.int8)]},
    )
