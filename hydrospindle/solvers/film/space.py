"""Biquadratic elements for the film's pressure: every call that the film makes to dolfinx.

The unknowns are the pressures at free nodes of the lands, followed by one for each recess.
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
    """The discrete film. Positions are (s, z), where s is the arc from the centre of pad 1.

    Attributes:
        points: The quadrature points, at which gaps and fluxes are given.
        area: The area that each of them stands for.
        land_area: The same, but zero in the recesses.
        value: Takes the unknowns to the pressure at the quadrature points.
        gradient: Takes them to its slopes around the bore there, followed by those along it.
        nodes: The elements' nodes.
        to_nodes: Takes the unknowns to the pressure at the nodes.
        cells: The nine nodes of each element, in VTK's order.
        recess: The recess of each element, or 0 on a land.
        land_unknowns: How many unknowns come before those of the recesses.
        pattern: Where the entries of a matrix lie.
    """

    def __init__(self, layout: PadLayout, film_mesh: FilmMesh) -> None:
        self.layout = layout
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
        around, along = self._conductances = fem.Function(samples), fem.Function(samples)
        forms = [
            (around * p.dx(0) * v.dx(0) + along * p.dx(1) * v.dx(1)) * dx,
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

        self.area: Floats = fem.assemble_vector(area).array.copy()
        self.land_area = self.area * self.on_land
        self._at_points = [
            sparse.diags_array(1 / self.area) @ fem.assemble_matrix(form).to_scipy()
            for form in operators
        ]
        self.value = self._at_points[0] @ self.to_nodes
        self.value_t = self.value.T.tocsr()
        self.unknown_area: Floats = self.value_t @ self.area
        self.gradient = sparse.vstack(self._at_points[1:], format="csr") @ self.to_nodes
        self.gradient_t = self.gradient.T.tocsr()
        self.d_ds_t = self.gradient[: len(self.area)].T.tocsr()

    def flow_matrix(self, around: Floats, along: Floats) -> Floats:
        """The entries of the matrix that takes pressures to the flow they drive away.

        Args:
            around: Flow per width and per pressure gradient, at the quadrature points.
            along: The same for flow along the axis.
        """
        for function, values in zip(self._conductances, (around, along), strict=True):
            np.multiply(values, self.on_land, out=function.x.array)
        self._matrix.set_value(0.0)
        fem.assemble_matrix(self._matrix, self._flow)
        return self._gather @ self._matrix.data

    def net_inflow(self, flux: Floats) -> sparse.csr_array:
        """Takes weights at the quadrature points to each unknown's inflow from a weighted flux.

        Args:
            flux: A row for the flux around the bore, and one for that along it.
        """
        places, around, along = self._on_land_gradient
        inflow = around * flux[0].take(places.indices) + along * flux[1].take(places.indices)
        return sparse.csr_array((inflow, places.indices, places.indptr), shape=places.shape)

    @cached_property
    def _on_land_gradient(self) -> tuple[sparse.csr_array, Floats, Floats]:
        count = len(self.area)
        both = (self.gradient[:count] + 1j * self.gradient[count:]).T * self.on_land
        places = sparse.csr_array(both)
        places.eliminate_zeros()
        return places, places.data.real.copy(), places.data.imag.copy()

    def transport(self, forward: bool) -> Floats:
        """The entries of the matrix that takes a flow per width to its net outflow, upwind."""
        return self._transports[int(forward)]

    @property
    def land_places(self) -> Floats:
        """The place (s, z) of each unknown on the lands."""
        unknowns, first_node = np.unique(self._unknown, return_index=True)
        return self.nodes[first_node[unknowns >= 0][: self.land_unknowns]]

    @cached_property
    def point_width(self) -> Floats:
        """The arc that each quadrature point stands for: 5, 8 and 5 eighteenths of its element."""
        s = self.nodes[self.cells, 0]
        width, centre = np.ptp(s, axis=1)[self.cell_of_point], s[self.cell_of_point, 8]
        return width * np.where(np.abs(self.points[:, 0] - centre) < width / 5, 8, 5) / 18

    @cached_property
    def lines(self) -> dict[bool, Lines]:
        """The neighbours around the bore: toward larger s if the key is true."""
        lands = (self.nodes, self.cells[self.recess == 0], self._unknown, self.land_unknowns)
        return {forward: Lines.of(*lands, 1 if forward else -1) for forward in (False, True)}

    @cached_property
    def end_weights(self) -> Floats:
        """Takes an axial flux at the quadrature points to its outflow at the ends; grids only."""
        z = np.abs(self.nodes[:, 1]) / (self.layout.length / 2)
        at_ends = z > 1 - 1e-9
        # Integrating against this function's slope extrapolates a linear flux to the end.
        test = at_ends - 0.25 * (np.abs(z - z[~at_ends].max()) < 1e-9)
        return self._at_points[2] @ test * self.land_area

    def pressure_at(self, unknowns: Floats, places: Floats) -> Floats:
        """The pressure at any places (s, z) on the film."""
        mesh = self._pressures.mesh
        points = np.column_stack([places, np.zeros(len(places))])
        cells = np.arange(len(self.cells), dtype=np.int32)
        nearest = dolfinx.geometry.compute_closest_entity(
            dolfinx.geometry.bb_tree(mesh, 2),
            dolfinx.geometry.create_midpoint_tree(mesh, 2, cells),
            mesh,
            points,
        )
        pressure = fem.Function(self._pressures)
        pressure.x.array[:] = self.to_nodes @ unknowns
        return pressure.eval(points, nearest).ravel()

    @cached_property
    def _transports(self) -> list[Floats]:
        transports = []
        for direction in (-1, 1):
            rows, columns, widths = upwind_transport(
                self.nodes, self.cells[self.recess == 0], direction
            )
            transports.append(
                self.pattern.gatherer(self._unknown[rows], self._unknown[columns]) @ widths
            )
        return transports

    def _number_unknowns(self, rows: Ints, columns: Ints) -> Ints:
        """Each node's unknown, or -1 at ambient, in an order that makes the lands' band narrow."""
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

        # The two ends of the unrolled film meet on the cylinder.
        wrapped = np.column_stack([layout.radius * np.cos(phi), layout.radius * np.sin(phi), z])
        owners, plain = np.unique(first_coincident(wrapped, tolerance)[free], return_inverse=True)
        unknown = np.full(len(z), -1)
        unknown[free] = plain
        linked = free[rows] & free[columns]
        pairs = unknown[rows[linked]], unknown[columns[linked]]
        graph = sparse.csr_array((np.ones(len(pairs[0])), pairs))
        # Cross-section by cross-section; without grooves, from both sides of the ring in turn.
        sweep = phi if layout.groove_angle is not None else -np.cos(phi)
        orders = (
            np.lexsort((z[owners], np.sign(np.sin(phi[owners]).round(9)), sweep[owners].round(12))),
            reverse_cuthill_mckee(graph, symmetric_mode=True),
        )
        ranks = (np.argsort(order) for order in orders)
        rank = min(ranks, key=lambda each: np.abs(each[pairs[0]] - each[pairs[1]]).max())
        unknown[free] = rank[plain]
        unknown[recess > 0] = len(owners) + recess[recess > 0] - 1
        return unknown
