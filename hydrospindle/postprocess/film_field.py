"""A film's pressure and gap on the bore, for ParaView and the report's maps."""

from typing import TYPE_CHECKING

import meshio
import numpy as np
import pandas as pd

from hydrospindle.model.arrays import Floats
from hydrospindle.model.gap import GapFunction, journal_modes
from hydrospindle.model.status import Status

if TYPE_CHECKING:
    from hydrospindle.solvers.film.reynolds import FilmState

MOST_FIELDS = 64


def rows_with_fields(points: pd.DataFrame) -> list[int]:
    """Every solved row or, of a long table, an even sample with the thinnest film in it."""
    solved = points[points["status"] == Status.OK]
    if len(solved) <= MOST_FIELDS:
        return list(solved.index)
    sample = solved.index[np.linspace(0, len(solved) - 1, MOST_FIELDS - 1).astype(int)]
    return sorted({*sample, solved["min_film"].idxmin()})


def field_name(index: int) -> str:
    """The file for a row of points.csv, counted from 1."""
    return f"point-{index + 1:04d}.vtu"


def film_field(state: "FilmState", gap: GapFunction, closure: float, q: Floats) -> meshio.Mesh:
    """The film as six-node triangles on the journal's surface."""
    film, space = state.film, state.film.space
    phi, z = film.on_bore(space.nodes)
    radius = film.bearing.layout.radius
    thickness = gap.centred(phi, z, closure) - q @ journal_modes(phi, z)
    inside_recess = np.ones(len(z), dtype=bool)
    inside_recess[space.triangles[space.recess == 0]] = False
    # The gap function holds on the lands; over a recess, the field shows that of its rim.
    for recess in range(1, film.bearing.layout.recess_count + 1):
        nodes = np.unique(space.triangles[space.recess == recess])
        thickness[nodes[inside_recess[nodes]]] = thickness[nodes[~inside_recess[nodes]]].mean()
    fields = {
        "pressure": space.to_nodes @ state.unknowns,
        "gap": thickness,
        "phi_deg": np.degrees(phi),
    }
    return meshio.Mesh(
        np.column_stack([radius * np.cos(phi), radius * np.sin(phi), z]).astype(np.float32),
        [("triangle6", space.triangles.astype(np.int32))],
        point_data={name: values.astype(np.float32) for name, values in fields.items()},
        cell_data={"recess": [space.recess.astype(np.int8)]},
    )
