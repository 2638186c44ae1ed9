"""Quadratic elements for the film's pressure: every call that the film makes to dolfinx.

The unknowns are the pressures at free nodes of the lands, followed by one for each recess.
Tying a recess's nodes to one unknown makes its row of the weak form its flow balance.
"""

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from scipy import sparse

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.film_mesh import FilmMesh, first_twin
from hydrospindle.model.gap import angle_in_pad
from hydrospindle.model.layout import PadLayout
from hydrospindle.solvers.forms import form_compiler

_QUADRATURE_DEGREE = 4


class FilmSpace:
    """The discrete film. Positions are (s, z), where s is the arc from the centre of pad 1.

    Attributes:
        points: The quadrature points, at which gaps and fluxes are given.
        area: The area that each of them stands for.
        on_land: Whether each lies on a land.
        value: Takes the unknowns to the pressure at the quadrature points.
        d_ds: Takes them to its slope around the bore.
        d_dz: Takes them to its slope along the bore.
        nodes: The elements' nodes.
        to_nodes: Takes the unknowns to the pressure at the nodes.
        triangles: The six nodes of each element, in VTK's order.
        recess: The recess of each element, or 0 on a land.
        land_unknowns: How many unknowns come before those of the recesses.
    """

    def __init__(self, layout: PadLayout, film_mesh: FilmMesh) -> None:
        self.layout = layout
        geometry = ufl.Mesh(basix.ufl.element("Lagrange", "triangle", 1, shape=(2,)))
        mesh = dolfinx.mesh.create_mesh(
            MPI.COMM_SELF, film_mesh.triangles.astype(np.int64), geometry, film_mesh.points
        )
        self._pressures = fem.functionspace(mesh, ("Lagrange", 2))
        samples = fem.functionspace(
            mesh, basix.ufl.quadrature_element("triangle", degree=_QUADRATURE_DEGREE)
        )
        self.recess: Ints = film_mesh.recess[mesh.topology.original_cell_index]
        self.nodes: Floats = self._pressures.tabulate_dof_coordinates()[:, :2]
        self.triangles: Ints = self._pressures.dofmap.list[:, [0, 1, 2, 5, 3, 4]].astype(np.int64)
        self.to_nodes = self._tie_nodes()
        self.land_unknowns: int = self.to_nodes.shape[1] - layout.recess_count
        self.points: Floats = samples.tabulate_dof_coordinates()[:, :2]
        self.on_land = np.zeros(len(self.points), dtype=bool)
        self.on_land[samples.dofmap.list[self.recess == 0]] = True

        p, v = ufl.TrialFunction(self._pressures), ufl.TestFunction(self._pressures)
        sample = ufl.TestFunction(samples)
        dx = ufl.Measure("dx", domain=mesh, metadata={"quadrature_degree": _QUADRATURE_DEGREE})
        self._conductance = fem.Function(samples)
        forms = [
            self._conductance * ufl.inner(ufl.grad(p), ufl.grad(v)) * dx,
            sample * dx,
            *(term * sample * dx for term in (p, p.dx(0), p.dx(1))),
        ]
        with form_compiler() as options:
            self._flow, area, *operators = fem.form(forms, jit_options=options)
        self._matrix = fem.create_matrix(self._flow)
        self.area: Floats = fem.assemble_vector(area).array.copy()
        self.value, self.d_ds, self.d_dz = (
            sparse.diags_array(1 / self.area) @ fem.assemble_matrix(form).to_scipy() @ self.to_nodes
            for form in operators
        )

    def flow_matrix(self, conductance: Floats) -> sparse.csc_array:
        """The matrix that takes pressures to the flow they drive away from each unknown.

        Args:
            conductance: h^3 / (12 mu) at the quadrature points.
        """
        self._conductance.x.array[:] = conductance * self.on_land
        self._matrix.set_value(0.0)
        fem.assemble_matrix(self._matrix, self._flow)
        return sparse.csc_array(self.to_nodes.T @ (self._matrix.to_scipy() @ self.to_nodes))

    def pressure_at(self, unknowns: Floats, places: Floats) -> Floats:
        """The pressure at any places (s, z) on the film."""
        mesh = self._pressures.mesh
        points = np.column_stack([places, np.zeros(len(places))])
        cells = np.arange(len(self.triangles), dtype=np.int32)
        nearest = dolfinx.geometry.compute_closest_entity(
            dolfinx.geometry.bb_tree(mesh, 2),
            dolfinx.geometry.create_midpoint_tree(mesh, 2, cells),
            mesh,
            points,
        )
        pressure = fem.Function(self._pressures)
        pressure.x.array[:] = self.to_nodes @ unknowns
        return pressure.eval(points, nearest).ravel()

    def _tie_nodes(self) -> sparse.csr_array:
        layout = self.layout
        tolerance = 1e-9 * layout.radius
        s, z = self.nodes.T
        phi = s / layout.radius
        ambient = np.abs(z) > layout.length / 2 - tolerance
        if layout.groove_angle is not None:
            from_edge = layout.pad_angle / 2 - np.abs(angle_in_pad(layout, phi))
            ambient |= from_edge * layout.radius < tolerance

        # The two ends of the unrolled film meet on the cylinder.
        wrapped = np.column_stack([layout.radius * np.cos(phi), layout.radius * np.sin(phi), z])
        owner = first_twin(wrapped, tolerance)
        in_recess = self.recess > 0
        owner[self.triangles[in_recess]] = len(owner) + self.recess[in_recess, None]
        rows = np.flatnonzero(~ambient)
        _, columns = np.unique(owner[rows], return_inverse=True)
        return sparse.csr_array(
            (np.ones(len(rows)), (rows, columns)), shape=(len(owner), columns.max() + 1)
        )
