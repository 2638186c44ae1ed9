"""Biquadratic elements for the film's pressure. This holds all the film's calls to dolfinx.

The unknowns are the pressures at the free nodes, followed by one for each recess's pool, which
`unknowns` explains. The equations call the free nodes "lands", also in a recess with a feed hole.

dolfinx assembles the pressure and its gradient at the quadrature points, once. The Reynolds
equation's matrix is that gradient's transpose, times the conductances, times the gradient. Taking
this product for each new gap is five times as fast as assembling the form again.
"""

from functools import cached_property

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from scipy import sparse
from scipy.spatial import KDTree

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.film_mesh import FilmMesh
from hydrospindle.solvers.film.cavity import Lines, upwind_transport
from hydrospindle.solvers.film.rims import Rims, cut_along_rims, rim_twins
from hydrospindle.solvers.film.system import Pattern
from hydrospindle.solvers.film.unknowns import first_when_wrapped, in_pool, number_unknowns
from hydrospindle.solvers.forms import form_compiler

_QUADRATURE_DEGREE = 5
_FROM_VTK = [0, 1, 3, 2, 4, 7, 5, 6, 8]


class FilmSpace:
    """The finite elements of a film, and the operators on them.

    A place is (s, z) in m, where s is the layout's angle times the layout's radius.
    Areas and gradients are those of the true surface.

    Attributes:
        points: The places of the quadrature points, at which gaps and fluxes are given.
        stretch: The radius at each quadrature point over the layout's radius.
        area: The area that each quadrature point stands for, in m².
        land_area: The same area on the lands, and zero in the recesses.
        film_area: The same area where the Reynolds equation holds, and zero in the pools.
        value: The matrix from the unknowns to the pressure at the quadrature points.
        value_t: The transpose of `value`.
        gradient: The matrix from the unknowns to the circumferential pressure gradient at all
            quadrature points, followed by the axial one.
        dragged_inflow: The matrix from the gap at the quadrature points to the Couette flow into
            each unknown, per rad/s of the shaft's speed.
        nodes: The places of the elements' nodes.
        to_nodes: The matrix from the unknowns to the pressure at the nodes.
        cells: The nine nodes of each element, in VTK's order.
        recess: The number of each element's recess, or 0 on a land.
        land_unknowns: The number of unknowns that come before those of the recesses.
        unknown_area: The area that each unknown stands for, in m².
        unknown_z: The mean z of each unknown's nodes, in m.
        pattern: The sparsity pattern that all the film's matrices share.
        rims: The links across the recesses' rims, or None unless the mesh is cut along them.
    """

    def __init__(self, layout: FilmLayout, film_mesh: FilmMesh, cut_rims: bool = False) -> None:
        self.layout, self.surface = layout, layout.surface
        cut_rims = cut_rims and bool(layout.recesses)
        film_mesh = cut_along_rims(film_mesh) if cut_rims else film_mesh
        geometry = ufl.Mesh(basix.ufl.element("Lagrange", "quadrilateral", 2, shape=(2,)))
        cells = np.ascontiguousarray(film_mesh.cells[:, _FROM_VTK], dtype=np.int64)
        mesh = dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells, geometry, film_mesh.points)
        self._pressures = fem.functionspace(mesh, ("Lagrange", 2))
        samples = fem.functionspace(
            mesh, basix.ufl.quadrature_element("quadrilateral", degree=_QUADRATURE_DEGREE)
        )
        self.recess: Ints = film_mesh.recess[mesh.topology.original_cell_index]
        self.nodes: Floats = self._pressures.tabulate_dof_coordinates()[:, :2]
        self.cells: Ints = self._pressures.dofmap.list[:, np.argsort(_FROM_VTK)].astype(np.int64)
        self.points: Floats = samples.tabulate_dof_coordinates()[:, :2]
        self.cell_of_point: Ints = np.argsort(samples.dofmap.list.ravel()) // 9
        self.on_land: Flags = self.recess[self.cell_of_point] == 0
        pooled = in_pool(layout, self.nodes[self.cells[:, 8]], self.recess)
        self.in_film: Flags = ~pooled[self.cell_of_point]
        self._film_cells = self.cells[~pooled]

        p, sample = ufl.TrialFunction(self._pressures), ufl.TestFunction(samples)
        dx = ufl.Measure("dx", domain=mesh, metadata={"quadrature_degree": _QUADRATURE_DEGREE})
        forms = [sample * dx, *(term * sample * dx for term in (p, p.dx(0), p.dx(1)))]
        with form_compiler() as options:
            area, *operators = fem.form(forms, jit_options=options)
        unrolled_area = fem.assemble_vector(area).array
        self.stretch = self.surface.radius_at(self.points[:, 1]) / self.surface.radius
        self.area: Floats = unrolled_area * self.stretch
        self.land_area, self.film_area = self.area * self.on_land, self.area * self.in_film
        value, d_ds, self._d_dz = (
            sparse.csr_array(fem.assemble_matrix(form).to_scipy(), copy=True) for form in operators
        )
        # Dividing by the true area turns the derivative by s into one by the local arc.
        for matrix, areas in (
            (value, unrolled_area),
            (d_ds, self.area),
            (self._d_dz, unrolled_area),
        ):
            matrix.data /= np.repeat(areas, 9)

        # Each row has the nine nodes of its element, so an element's gradient is a dense block.
        self._film_points = samples.dofmap.list[~pooled].astype(np.int64)
        self._film_gradients = np.hstack(
            [each.data.reshape(-1, 9)[self._film_points] for each in (d_ds, self._d_dz)]
        )
        nodes = d_ds.indices.reshape(-1, 9)[self._film_points[:, 0]]
        pairs = in_cells = np.array(
            [np.repeat(nodes, 9, axis=1).ravel(), np.tile(nodes, 9).ravel()]
        )

        pool, in_recess = np.zeros(len(self.nodes), dtype=np.int64), np.zeros(len(self.nodes), bool)
        pool[self.cells[pooled]] = self.recess[pooled, None]
        if cut_rims:
            in_recess[self.cells[self.recess > 0]] = True
            across = rim_twins(layout, self.nodes, in_recess)
            links = np.array([np.flatnonzero(across >= 0), across[across >= 0]])
            pairs = np.hstack([pairs, links, links[::-1]])
        twin = first_when_wrapped(layout, self.nodes, in_recess)
        self._unknown = number_unknowns(layout, self.nodes, twin, pool)
        free = np.flatnonzero(self._unknown >= 0)
        self.to_nodes = sparse.csr_array(
            (np.ones(len(free)), (free, self._unknown[free])),
            shape=(len(self.nodes), self._unknown.max() + 1),
        )
        self.land_unknowns: int = self.to_nodes.shape[1] - layout.recess_count
        own = np.tile(np.arange(self.to_nodes.shape[1]), (2, 1))
        rows, columns = np.hstack([self._unknown[pairs], own])
        self.pattern = Pattern(rows, columns, self.land_unknowns)
        self._gather = self.pattern.gatherer(*self._unknown[in_cells])

        self.value = value @ self.to_nodes
        self.value_t = self.value.T.tocsr()
        self.unknown_area: Floats = self.value_t @ self.area
        self.unknown_z = self.mean_per_unknown(self.nodes[:, 1])
        self.gradient = sparse.vstack([d_ds, self._d_dz], format="csr") @ self.to_nodes
        half_radius = self.surface.radius_at(self.points[:, 1]) / 2
        self.dragged_inflow = ((d_ds @ self.to_nodes).T * (self.film_area * half_radius)).tocsr()
        self.rims: Rims | None = None
        if cut_rims:
            cut = FilmMesh(self.nodes, self.cells, self.recess)
            self.rims = Rims.of(
                layout, cut, across, self._unknown, value.tocsr(), samples.dofmap.list
            )
        self._nearest: dict[FilmSpace, Ints] = {}

    def mean_per_unknown(self, at_nodes: Floats | Ints) -> Floats:
        """Return the mean of nodal values over the nodes that are tied to each unknown."""
        return (self.to_nodes.T @ at_nodes) / self.to_nodes.sum(axis=0)

    def flow_matrix(self, around: Floats, along: Floats) -> Floats:
        """Return the entries of the matrix from pressures to the outflows that they drive.

        Args:
            around: The circumferential flow per width and pressure gradient at each quadrature
                point, in m³/(Pa s).
            along: The axial flow per width and pressure gradient, likewise.
        """
        points, gradients = self._film_points, self._film_gradients
        weights = np.hstack([(around * self.area)[points], (along * self.area)[points]])
        return self._gather @ (gradients.mT @ (gradients * weights[..., None])).ravel()

    def net_inflow(self, flux: Floats) -> sparse.csr_array:
        """Return the matrix from areas at the quadrature points to each unknown's inflow.

        Args:
            flux: The circumferential and the axial flow per width, in two rows.
        """
        places, around, along = self._film_gradient
        inflow = around * flux[0].take(places.indices) + along * flux[1].take(places.indices)
        return sparse.csr_array((inflow, places.indices, places.indptr), shape=places.shape)

    @cached_property
    def _film_gradient(self) -> tuple[sparse.csr_array, Floats, Floats]:
        """Return one sparsity pattern for the gradient outside the pools, and its two parts."""
        count = len(self.area)
        both = (self.gradient[:count] + 1j * self.gradient[count:]).T * self.in_film
        places = sparse.csr_array(both)
        places.eliminate_zeros()
        return places, places.data.real.copy(), places.data.imag.copy()

    def transport(self, forward: bool) -> Floats:
        """Return the entries of the upwind matrix from flows per width to net outflows.

        `forward` says whether the journal's surface moves toward larger s.
        """
        return self._transports[int(forward)]

    def nearest_unknowns(self, other: "FilmSpace") -> Ints:
        """Return, for each unknown, the nearest unknown of the same bearing on another mesh."""
        if other not in self._nearest:
            on_lands = KDTree(other._land_places).query(self._land_places)[1]
            in_recesses = other.land_unknowns + np.arange(self.layout.recess_count)
            self._nearest[other] = np.append(on_lands, in_recesses)
        return self._nearest[other]

    @property
    def _land_places(self) -> Floats:
        """Return the place (s, z) of each unknown on the lands, in m."""
        unknowns, first_node = np.unique(self._unknown, return_index=True)
        return self.nodes[first_node[unknowns >= 0][: self.land_unknowns]]

    @cached_property
    def point_width(self) -> Floats:
        """Return the arc that each quadrature point stands for, in m."""
        s = self.nodes[self.cells, 0]
        width, centre = np.ptp(s, axis=1)[self.cell_of_point], s[self.cell_of_point, 8]
        gauss_weight = np.where(np.abs(self.points[:, 0] - centre) < width / 5, 8, 5) / 18
        return width * gauss_weight * self.stretch

    @cached_property
    def lines(self) -> dict[bool, Lines]:
        """Return the neighbours around the bore, toward larger s under the key True."""
        s, z = self.nodes.T
        arcs = np.column_stack([s * (self.surface.radius_at(z) / self.surface.radius), z])
        lands = (arcs, self._film_cells, self._unknown, self.land_unknowns)
        return {forward: Lines.of(*lands, 1 if forward else -1) for forward in (False, True)}

    @cached_property
    def end_weights(self) -> Floats:
        """Return the weights that sum an axial flux to the outflow of a plain bearing.

        That is the flow out of both ends, and into any ring grooves.
        """
        levels, level = np.unique(
            (self.nodes[:, 1] / self.layout.radius).round(9), return_inverse=True
        )
        edges = np.array(self.layout.drained_edges) / self.layout.radius
        at_edges = np.abs(levels - edges[:, None]).argmin(axis=1)
        # Integrating against this function's slope extrapolates a linear flux to the edge.
        test = np.zeros(len(levels))
        test[at_edges], test[at_edges + np.resize([1, -1], len(edges))] = 1.0, -0.25
        return self._d_dz @ test[level] * self.land_area

    @cached_property
    def _transports(self) -> list[Floats]:
        parts = (upwind_transport(self.nodes, self._film_cells, direction) for direction in (-1, 1))
        unknown = self._unknown
        return [self.pattern.gatherer(unknown[i], unknown[j]) @ widths for i, j, widths in parts]
