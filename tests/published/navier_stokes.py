"""Steady laminar Navier-Stokes flow through a section of land, recess and land.

The flat wall, y = 0, slides in +x. The recess spans 0 < x < length and is fed through the middle
third of its floor, y = 1 + depth. The gap, density and viscosity are 1: a speed is the Reynolds
number rho V h / mu, a pressure is in mu^2 / (rho h^2), and a force per width in mu^2 / (rho h).
"""

from typing import NamedTuple

import numpy as np
import ufl
from basix.ufl import element, mixed_element
from dolfinx import fem, mesh
from mpi4py import MPI
from scipy.integrate import cumulative_trapezoid
from scipy.sparse.linalg import splu

from hydrospindle.solvers.forms import form_compiler


class Section(NamedTuple):
    """The results. The pressures share an arbitrary datum."""

    left_land: float  # the pressure of the land's developed flow, extrapolated to the edge
    right_land: float
    recess: float  # the mean pressure on the sliding wall over the recess
    feed: float  # the pressure at the middle of the floor
    gradient: float  # dp/dx on the sliding wall at the middle of the recess
    friction: float  # the drag on the sliding wall, less that of developed flow on the lands


def solve_section(
    depth: float, length: float, sliding: float, left: float, right: float, fineness: float = 1
) -> Section:
    """Solve for the mean speeds `left` and `right` on the lands, both positive out of the recess.

    A pure dragged flow has left = -sliding / 2 and right = sliding / 2. Raise `fineness` to 2
    for speeds above 200, or for sliding * depth above 500.
    """
    fastest = max(abs(sliding), abs(left), abs(right))
    land = 6 + 0.15 * fastest  # long enough to develop the flow
    grid = _mesh(depth, length, land, fineness)
    taylor_hood = [element("Q", "quadrilateral", 2, shape=(2,)), element("Q", "quadrilateral", 1)]
    space = fem.functionspace(grid, mixed_element(taylor_hood))
    state, density = fem.Function(space), fem.Constant(grid, 0.0)
    weak = _weak_form(state, density)
    shear = ufl.conditional(ufl.SpatialCoordinate(grid)[1] < 1e-9, -state[0].dx(1), 0) * ufl.ds
    with form_compiler() as options:
        *forms, drag = fem.form([weak, ufl.derivative(weak, state), shear], jit_options=options)

    def boundary_velocity(points):
        x, y = points[:2]
        mean = np.where(x < length / 2, -left, right)
        along = (sliding * (1 - y) + (6 * mean - 3 * sliding) * y * (1 - y)) * (y < 1)
        feed = 4.5 * (left + right) / length * np.maximum(1 - (6 * x / length - 3) ** 2, 0)
        return along, -feed * (y > 0.5)

    state.sub(0).interpolate(boundary_velocity)
    grid.topology.create_connectivity(1, 2)
    fixed = fem.locate_dofs_topological(space.sub(0), 1, mesh.exterior_facet_indices(grid.topology))
    datum = space.sub(1).dofmap.list[0, 0]
    _continue(state.x.array, density, forms, np.append(fixed, datum), 10 / max(fastest, 10))

    pressure = state.sub(1).collapse()
    x, y, _ = pressure.function_space.tabulate_dof_coordinates().T
    values = pressure.x.array
    wall = np.flatnonzero(y < 1e-9)
    wall = wall[np.argsort(x[wall])]

    def on_wall(at):
        return np.interp(at, x[wall], values[wall])

    # Developed flow at mean speed V has dp/dx = 6 U - 12 V, and drags the wall with 4 U - 6 V.
    far, near = 0.8 * land, length / 100
    return Section(
        left_land=on_wall(-far) + (6 * sliding + 12 * left) * far,
        right_land=on_wall(length + far) - (6 * sliding - 12 * right) * far,
        recess=on_wall((np.arange(20_000) + 0.5) * length / 20_000).mean(),
        feed=values[np.argmin(np.hypot(x - length / 2, y - 1 - depth))],
        gradient=(on_wall(length / 2 + near) - on_wall(length / 2 - near)) / (2 * near),
        friction=fem.assemble_scalar(drag) - (8 * sliding + 6 * left - 6 * right) * land,
    )


def _weak_form(state, density):
    """Return the equations, with streamline upwinding (SUPG) to keep long cells from ringing."""
    (u, p), (v, q) = ufl.split(state), ufl.TestFunctions(state.function_space)
    inertia = density * ufl.grad(u) * u
    galerkin = ufl.dot(inertia, v) + ufl.inner(ufl.grad(u), ufl.grad(v))
    galerkin -= p * ufl.div(v) + q * ufl.div(u)
    per_cell = ufl.JacobianInverse(state.function_space.mesh)
    crossing, diffusion = 4 * density * per_cell * u, 48 * ufl.inner(per_cell, per_cell)
    delay = 1 / ufl.sqrt(ufl.dot(crossing, crossing) + diffusion**2)
    imbalance = inertia + ufl.grad(p) - ufl.div(ufl.grad(u))
    return (galerkin + delay * ufl.dot(imbalance, density * ufl.grad(v) * u)) * ufl.dx(degree=5)


def _continue(unknowns, density, forms, fixed, first_step):
    """Raise the density from 0 to 1, in steps that shrink when Newton's method fails."""
    free = np.setdiff1d(np.arange(len(unknowns)), fixed)
    _newton(unknowns, forms, free)
    reached, step, trend = 0.0, first_step, 0.0
    while reached < 1:
        start, step = unknowns.copy(), min(step, 1 - reached)
        density.value = reached + step
        unknowns += step * trend
        if _newton(unknowns, forms, free):
            reached, step, trend = reached + step, 1.5 * step, (unknowns - start) / step
        elif step > 0.01 * max(reached, first_step):
            unknowns[:], step = start, step / 3
        else:
            raise RuntimeError(f"No steady flow was found beyond {reached:.0%} of the speeds.")


def _newton(unknowns, forms, free):
    """Update the free unknowns in place, and return whether they converged."""
    residual, jacobian = forms
    last = np.inf
    for _ in range(8):
        matrix = fem.assemble_matrix(jacobian).to_scipy()[free][:, free]
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=1e-6)
        change = factors.solve(fem.assemble_vector(residual).array[free])
        unknowns[free] -= change
        size = np.linalg.norm(change)
        if size <= 1e-4 * np.linalg.norm(unknowns):
            return True
        if size > 1.5 * last:
            break
        last = size
    return False


def _mesh(depth, length, land, fineness):
    """Return rectangles that shrink towards the walls and the recess's two sharp edges."""

    def graded(span, first, widest=np.inf):
        """Return lines from 0 to span. Cells pass `widest` only beyond the end eddies."""
        s = np.r_[0, np.geomspace(1e-3, span, 500)]
        size = np.minimum(first + 0.45 * s, widest + 0.2 * np.maximum(s - 12 * widest, 0))
        count = cumulative_trapezoid(fineness / size, s, initial=0)
        return np.interp(np.linspace(0, count[-1], int(count[-1]) + 2), count, s)

    height = 1 + depth
    on_land, gap = graded(land, 0.04), graded(0.5, 0.06)
    under_feed = np.linspace(length / 3, length / 2, int(4 * fineness) + 1)
    half = np.r_[graded(length / 3, 0.04, height / 5), under_feed]
    xs = np.r_[-on_land, half, length - half, length + on_land]
    ys = np.r_[gap, 1 - gap]
    if depth:
        top, bottom = (graded(depth / 2, first, height / 8) for first in (0.04, depth / 20))
        ys = np.r_[ys, 1 + top, height - bottom]
    xs, ys = np.unique(xs.round(9)), np.unique(ys.round(9))
    points = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
    corners = np.arange(len(points)).reshape(len(xs), -1)[:-1, :-1].reshape(-1, 1)
    cells = corners + np.array([0, len(ys), 1, len(ys) + 1])
    x, y = points[cells].mean(axis=1).T
    used, cells = np.unique(cells[(y < 1) | ((x > 0) & (x < length))], return_inverse=True)
    shape = ufl.Mesh(element("Q", "quadrilateral", 1, shape=(2,)))
    return mesh.create_mesh(MPI.COMM_SELF, cells.reshape(-1, 4), shape, points[used])
