"""Biquadratic elements for the film's pressure. This holds all the film's calls to dolfinx.

The unknowns are the pressures at the free nodes of the lands, followed by one for each recess.
Tying a recess's nodes to one unknown makes its row of the weak form its flow balance.
"""

from functools import cached_property

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.spatial import KDTree

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.film_mesh import FilmMesh, first_coincident
from hydrospindle.model.gap import angle_in_pad
from hydrospindle.model.layout import PadLayout
from hydrospindle.solvers.film.cavity import Lines, upwind_transport
from hydrospindle.solvers.film.system import Pattern
from hydrospindle.solvers.forms import form_compiler

_QUADRATURE_DEGREE = 5
_FROM_VTK = [0, 1, 3, 2, 4, 7, 5, 6, 8]


class FilmSpace:
    """The finite elements of a film, and the operators on them.

    A place is (s, z) in m, where s is the arc from the centre of pad 1 at the mid-plane's radius.
    Areas and gradients are those of the true surface.

    Attributes:
        points: The places of the quadrature points, at which gaps and fluxes are given.
        stretch: The radius at each quadrature point over the radius on the mid-plane.
        area: The area that each quadrature point stands for, in m².
        land_area: The same area on the lands, and zero in the recesses.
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
    """

    def __init__(self, layout: PadLayout, film_mesh: FilmMesh) -> None:
        self.layout, self.surface = layout, layout.surface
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

        p, v = ufl.TrialFunction(self._pressures), ufl.TestFunction(self._pressures)
        sample = ufl.TestFunction(samples)
        dx = ufl.Measure("dx", domain=mesh, metadata={"quadrature_degree": _QUADRATURE_DEGREE})
        self._around, self._along = fem.Function(samples), fem.Function(samples)
        forms = [
            (self._around * p.dx(0) * v.dx(0) + self._along * p.dx(1) * v.dx(1)) * dx,
            sample * dx,
            *(term * sample * dx for term in (p, p.dx(0), p.dx(1))),
        ]
        with form_compiler() as options:
            self._flow, area, *operators = fem.form(forms, jit_options=options)
        self._matrix = fem.create_matrix(self._flow)
        rows = np.repeat(np.arange(len(self.nodes)), np.diff(self._matrix.indptr))

        self._unknown = self._number_unknowns(rows, self._matrix.indices)
        free = np.flatnonzero(self._unknown >= 0)
        self.to_nodes = sparse.csr_array(
            (np.ones(len(free)), (free, self._unknown[free])),
            shape=(len(self.nodes), self._unknown.max() + 1),
        )
        self.land_unknowns: int = self.to_nodes.shape[1] - layout.recess_count
        entries = self._unknown[rows], self._unknown[self._matrix.indices]
        self.pattern = Pattern(*entries, self.land_unknowns)
        self._gather = self.pattern.gatherer(*entries)

        unrolled_area = fem.assemble_vector(area).array
        self.stretch = self.surface.radius_at(self.points[:, 1]) / self.surface.radius
        self.area: Floats = unrolled_area * self.stretch
        self.land_area = self.area * self.on_land
        # The form is written on the unrolled film, so the metric goes into the conductances.
        self._metric = self.on_land / self.stretch, self.on_land * self.stretch
        # Dividing by the true area turns the derivative by s into one by the local arc.
        value, d_ds, self._d_dz = (
            sparse.diags_array(1 / divisor) @ fem.assemble_matrix(form).to_scipy()
            for form, divisor in zip(
                operators, (unrolled_area, self.area, unrolled_area), strict=True
            )
        )
        self.value = value @ self.to_nodes
        self.value_t = self.value.T.tocsr()
        self.unknown_area: Floats = self.value_t @ self.area
        self.unknown_z = self.mean_per_unknown(self.nodes[:, 1])
        self.gradient = sparse.vstack([d_ds, self._d_dz], format="csr") @ self.to_nodes
        half_radius = self.surface.radius_at(self.points[:, 1]) / 2
        self.dragged_inflow = ((d_ds @ self.to_nodes).T * (self.land_area * half_radius)).tocsr()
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
        np.multiply(around, self._metric[0], out=self._around.x.array)
        np.multiply(along, self._metric[1], out=self._along.x.array)
        self._matrix.set_value(0.0)
        fem.assemble_matrix(self._matrix, self._flow)
        return self._gather @ self._matrix.data

    def net_inflow(self, flux: Floats) -> sparse.csr_array:
        """Return the matrix from areas at the quadrature points to each unknown's inflow.

        Args:
            flux: The circumferential and the axial flow per width, in two rows.
        """
        places, around, along = self._on_land_gradient
        inflow = around * flux[0].take(places.indices) + along * flux[1].take(places.indices)
        return sparse.csr_array((inflow, places.indices, places.indptr), shape=places.shape)

    @cached_property
    def _on_land_gradient(self) -> tuple[sparse.csr_array, Floats, Floats]:
        """Return one sparsity pattern for the gradient on the lands, and both parts' values."""
        count = len(self.area)
        both = (self.gradient[:count] + 1j * self.gradient[count:]).T * self.on_land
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
        lands = (arcs, self.cells[self.recess == 0], self._unknown, self.land_unknowns)
        return {forward: Lines.of(*lands, 1 if forward else -1) for forward in (False, True)}

    @cached_property
    def end_weights(self) -> Floats:
        """Return the weights that sum an axial flux to the outflow at the ends of a grid mesh."""
        z = np.abs(self.nodes[:, 1]) / (self.layout.length / 2)
        at_ends = z > 1 - 1e-9
        # Integrating against this function's slope extrapolates a linear flux to the end.
        test = at_ends - 0.25 * (np.abs(z - z[~at_ends].max()) < 1e-9)
        return self._d_dz @ test * self.land_area

    @cached_property
    def _transports(self) -> list[Floats]:
        lands = self.cells[self.recess == 0]
        parts = (upwind_transport(self.nodes, lands, direction) for direction in (-1, 1))
        unknown = self._unknown
        return [self.pattern.gatherer(unknown[i], unknown[j]) @ widths for i, j, widths in parts]

    def _number_unknowns(self, rows: Ints, columns: Ints) -> Ints:
        """Return each node's unknown, or -1 at ambient pressure, in an order with a narrow band."""
        layout = self.layout
        tolerance = 1e-9 * layout.radius
        s, z = self.nodes.T
        phi = s / layout.radius
        ambient = np.abs(z) > layout.length / 2 - tolerance
        if layout.groove_angle is not None:
            from_edge = layout.pad_angle / 2 - np.abs(angle_in_pad(layout, phi))
            ambient |= from_edge * layout.radius < tolerance
        recess = np.zeros(len(z), dtype=np.int64)
        recess[self.cells[self.recess > 0]] = self.recess[self.recess > 0, None]
        free = ~ambient & (recess == 0)

        # The two ends of the unrolled film meet when it is wrapped around the axis.
        wrapped = np.column_stack([layout.radius * np.cos(phi), layout.radius * np.sin(phi), z])
        owners, owner_of_node = np.unique(
            first_coincident(wrapped, tolerance)[free], return_inverse=True
        )
        unknown = np.full(len(z), -1)
        unknown[free] = owner_of_node
        linked = free[rows] & free[columns]
        pairs = unknown[rows[linked]], unknown[columns[linked]]
        graph = sparse.csr_array((np.ones(len(pairs[0])), pairs))
        # One order goes cross-section by cross-section, and alternates between the two sides of a
        # ring without grooves. The other is Cuthill and McKee's. The narrower band wins.
        section = phi if layout.groove_angle is not None else -np.cos(phi)
        orders = (
            np.lexsort(
                (z[owners], np.sign(np.sin(phi[owners]).round(9)), section[owners].round(12))
            ),
            reverse_cuthill_mckee(graph, symmetric_mode=True),
        )
        ranks = (np.argsort(order) for order in orders)
        rank = min(ranks, key=lambda each: np.abs(each[pairs[0]] - each[pairs[1]]).max())
        unknown[free] = rank[owner_of_node]
        unknown[recess > 0] = len(owners) + recess[recess > 0] - 1
        return unknown
