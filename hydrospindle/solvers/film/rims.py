"""The rims of the recesses, across which the pressure jumps if the fluid's inertia is modelled.

The mesh is cut along each rim. A node there becomes two, one on the land and one in the recess,
and a link between them carries the flow across the rim.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.film_mesh import EDGES, FilmMesh
from hydrospindle.solvers.film.unknowns import first_when_wrapped

# Simpson's rule along an edge, and the slope of its three shape functions at its three nodes.
_WEIGHTS = np.array([1, 4, 1]) / 6
_SLOPES = np.array([[-3, 4, -1], [-1, 0, 1], [1, -4, 3]])


def cut_along_rims(mesh: FilmMesh) -> FilmMesh:
    """Return the mesh in which the recesses share no node with the lands."""
    apart = mesh.cells + len(mesh.points) * (mesh.recess > 0)[:, None]
    used, cells = np.unique(apart, return_inverse=True)
    return FilmMesh(mesh.points[used % len(mesh.points)], cells, mesh.recess)


def rim_twins(layout: FilmLayout, nodes: Floats, in_recess: Flags) -> Ints:
    """Return the recess's node that lies at each node of the lands, or -1 if there is none."""
    place, twin = first_when_wrapped(layout, nodes), np.full(len(nodes), -1)
    twin[place[in_recess]] = np.flatnonzero(in_recess)
    return np.where(in_recess, -1, twin[place])


@dataclass(frozen=True)
class Rims:
    """The links across all rims. Each array has a value for each link.

    Attributes:
        land: The unknown on the land's side.
        inside: The unknown on the recess's side.
        recess: The index of the recess, counted from 0.
        places: The link's (s, z), in m.
        width: The length of rim that the link stands for, in m.
        facing: The part of the journal's sliding, toward larger s, that points onto the land.
        from_points: The matrix from values at the quadrature points to those on the land's side.
    """

    land: Ints
    inside: Ints
    recess: Ints
    places: Floats
    width: Floats
    facing: Floats
    from_points: sparse.csr_array

    @classmethod
    def of(
        cls,
        layout: FilmLayout,
        mesh: FilmMesh,
        twin: Ints,
        unknown: Ints,
        value: sparse.csr_array,
        points: Ints,
    ) -> Self:
        """Return the links of a mesh that has been cut.

        Args:
            layout: The film's geometry.
            mesh: The nodes and elements.
            twin: The result of `rim_twins`.
            unknown: Each node's unknown.
            value: The matrix from values at the nodes to those at the quadrature points.
            points: The quadrature points of each element, in rows.
        """
        cell, side = np.nonzero(twin[mesh.cells[:, 4:8]] >= 0)
        within = np.array(EDGES)[side]
        nodes = mesh.cells[cell[:, None], within]
        places = mesh.points[nodes]
        ds, dz = np.einsum("ab,ebc->cea", _SLOPES, places) * _WEIGHTS
        inward = mesh.points[mesh.cells[cell, 8]] - places[:, 1]
        sign = np.sign(dz[:, 1] * inward[:, 0] - ds[:, 1] * inward[:, 1])[:, None]
        widths = np.hypot(ds * layout.surface.radius_at(places[..., 1]) / layout.radius, dz)

        land, first, link = np.unique(
            unknown[nodes].ravel(), return_index=True, return_inverse=True
        )
        width, node = np.bincount(link, widths.ravel()), nodes.ravel()[first]
        # An element's nine quadrature points fix a biquadratic, and so its values at the nodes.
        to_nodes = np.linalg.inv(value[points[0]][:, mesh.cells[0]].toarray())
        weights = to_nodes[within] * (widths / width[link].reshape(-1, 3))[..., None]
        entries = np.repeat(link, 9), np.repeat(points[cell], 3, axis=0).ravel()
        recess_of_node = np.zeros(len(twin), dtype=np.int64)
        recess_of_node[mesh.cells] = mesh.recess[:, None]
        return cls(
            land=land,
            inside=unknown[twin[node]],
            recess=recess_of_node[twin[node]] - 1,
            places=mesh.points[node],
            width=width,
            facing=np.bincount(link, (sign * dz).ravel()) / width,
            from_points=sparse.csr_array(
                (weights.ravel(), entries), shape=(len(land), points.size)
            ),
        )
