"""The data from which the browser draws a film's map, and a sleeve in three dimensions."""

from functools import lru_cache
from typing import Any

import numpy as np
from scipy.spatial import Delaunay

from hydrospindle.analysis.sleeve import SeatedSleeve
from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.film_mesh import FilmField
from hydrospindle.model.sleeve import magnification
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.ring import whole_ring
from hydrospindle.study.bearing import BearingSection

_AROUND, _ALONG = 144, 40


def _numbers(values: Floats) -> list[Any]:
    """Return an array as lists, with five digits to its largest value and None for NaN."""
    largest = np.nanmax(np.abs(values), initial=1e-30)
    short = np.round(values.astype(float), 4 - int(np.log10(largest)))
    return list(np.where(np.isnan(short), np.array(None), short).tolist())


@lru_cache(4)
def _grid(nodes: bytes) -> tuple[Floats, Floats, Ints, Floats]:
    """Return an even grid over rows (angle, z), with the nodes and weights of each cell."""
    places = np.frombuffer(nodes).reshape(-1, 2)
    low, size = places.min(axis=0), np.ptp(places, axis=0)
    around, along = ((np.arange(count) + 0.5) / count for count in (_AROUND, _ALONG))
    cells = np.stack(np.meshgrid(3 * around, along), axis=-1).reshape(-1, 2)
    mesh = Delaunay((places - low) / size * (3, 1))
    within = mesh.find_simplex(cells)
    first = np.einsum("cij,cj->ci", mesh.transform[within, :2], cells - mesh.transform[within, 2])
    weights = np.column_stack([first, 1 - first.sum(axis=1)])
    weights[within < 0] = np.nan
    return low[0] + size[0] * around, low[1] + size[1] * along, mesh.simplices[within], weights


def film_map(field: FilmField, is_thrust: bool) -> dict[str, Any]:
    """Return the pressure on an even grid over the unrolled film."""
    places = np.column_stack([field.values["phi_deg"], field.values["along"]]).astype(float)
    angles, along, nodes, weights = _grid(places.tobytes())
    pressure = (field.values["pressure"][nodes] * weights).sum(axis=1).reshape(_ALONG, _AROUND)
    way = "Pad 2 below, pad 1 above" if is_thrust else "Along the surface"
    return {
        "angle": _numbers(angles),
        "along": _numbers(q.MILLIMETRES.shown(along)),
        "pressure": _numbers(q.PRESSURE.shown(pressure)),
        "title": q.PRESSURE.axis,
        "along_title": f"{way}, {q.MILLIMETRES.unit}",
    }


def sleeve_surface(
    section: BearingSection, sleeve: SeatedSleeve, closure: float
) -> dict[str, Any] | None:
    """Return the deformed surface of a sleeve with its stress, or None for rigid segments."""
    if (body := sleeve.body()) is None:
        return None
    displacement, stress = body.field(sleeve.adjusted_to([closure])[0].tightening.loads)
    pads, factor = (
        section.layout.repeats,
        magnification(section.layout, max(section.closures[-1], closure)),
    )
    ring = whole_ring(body.solid, pads, section.first_pad_at, displacement.reshape(-1, 3), stress)
    # A face is on the surface if only one cell has it. The corners alone are enough to see it.
    faces = ring.cells[0].data[:, [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]]].reshape(-1, 3)
    keys = np.sort(faces, axis=1).astype(np.int64) @ len(ring.points) ** np.arange(3)
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    nodes, triangles = np.unique(faces[first[counts == 1]], return_inverse=True)
    moved = (ring.points + factor * ring.point_data["displacement"])[nodes]
    return {
        "points": _numbers(q.MILLIMETRES.shown(moved.T)),
        "triangles": triangles.reshape(-1, 3).T.tolist(),
        "stress": _numbers(q.STRESS.shown(ring.point_data["von_mises"][nodes])),
        "peak": q.STRESS.shown(float(stress.max())),
        "title": f"von Mises stress, {q.STRESS.unit}",
        "caption": (
            f"At a closure of {q.CLOSURE(closure)}, with the journal centred and at rest, the"
            f" stress peaks at {q.STRESS(float(stress.max()))}. The"
            f" deformation is magnified {factor:g} times. Drag to turn it."
        ),
    }
