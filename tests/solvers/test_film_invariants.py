"""What must hold for any film: conservation, symmetries, and derivatives that are derivatives."""

import basix.ufl
import numpy as np
import pytest
import ufl
from dolfinx import fem, geometry
from dolfinx.mesh import create_mesh
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from mpi4py import MPI
from pytest import approx
from scipy.spatial import KDTree

from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.forms import form_compiler
from tests.helpers import (
    FORCES,
    VISCOSITY,
    close,
    make_film,
    matrix,
    recess_pressures,
    solve,
    solve_gap,
    solve_one,
    vector,
)

LOBED = {"harmonics": [{"order": 3, "amplitude": "2 um", "phase": "20 deg"}]}
RESTRICTORS = ["capillary", "orifice", "constant_flow", "membrane"]


def pressures_of(space):
    """dolfinx's own function space on a film's mesh."""
    element = ufl.Mesh(basix.ufl.element("Lagrange", "quadrilateral", 2, shape=(2,)))
    cells = np.ascontiguousarray(space.cells[:, [0, 1, 3, 2, 4, 7, 5, 6, 8]])
    return fem.functionspace(
        create_mesh(MPI.COMM_SELF, cells, element, space.nodes), ("Lagrange", 2)
    )


def own_nodes(space, pressures):
    """The film's node for each of that space's unknowns."""
    return KDTree(space.nodes).query(pressures.tabulate_dof_coordinates()[:, :2])[1]


def test_the_flow_matrix_is_the_one_that_dolfinx_assembles_from_the_whole_form():
    space = make_film(0.5, grooves=None, recesses__shape="elliptical")[1].space
    pressures = pressures_of(space)
    p, v = ufl.TrialFunction(pressures), ufl.TestFunction(pressures)
    s, z = ufl.SpatialCoordinate(pressures.mesh)
    dx = ufl.Measure("dx", metadata={"quadrature_degree": 5})
    with form_compiler() as options:
        form = fem.form(
            ((2 + s) * p.dx(0) * v.dx(0) + (1 + 9 * z) * p.dx(1) * v.dx(1)) * dx,
            jit_options=options,
        )
    to_unknowns = space.to_nodes[own_nodes(space, pressures)]
    expected = to_unknowns.T @ fem.assemble_matrix(form).to_scipy() @ to_unknowns
    s, z = space.points.T
    found = space.pattern.matrix(space.flow_matrix(2 + s, 1 + 9 * z))
    assert abs(found - expected).max() < 1e-10 * abs(expected).max()


def pressure_at(space, unknowns, places):
    """The pressure at any places (s, z) on the film."""
    pressure = fem.Function(pressures_of(space))
    pressure.x.array[:] = (space.to_nodes @ unknowns)[own_nodes(space, pressure.function_space)]
    mesh, points = pressure.function_space.mesh, np.pad(places, ((0, 0), (0, 1)))
    midpoints = geometry.create_midpoint_tree(mesh, 2, np.arange(len(space.cells), dtype=np.int32))
    nearest = geometry.compute_closest_entity(geometry.bb_tree(mesh, 2), midpoints, mesh, points)
    return pressure.eval(points, nearest).ravel()


def test_flow_in_equals_flow_out():
    """The outflow is integrated from the pressure's slope at the ends, not from the weak form."""
    _, film, gap = make_film(grooves=None, bore_errors=LOBED, refinement=2)
    position, step = np.array([6e-6, -11e-6]), 1e-6
    journal = Journal(film, gap, 0.0)
    (state,) = journal.solve(position, journal.conditions(150.0)).states
    s = 0.05 * ((np.arange(1500) + 0.5) / 1500 * 2 * np.pi - np.pi / 5)
    outflow = 0.0
    for side in (-1, 1):
        places = np.column_stack([s, np.full_like(s, side * (0.035 - step))])
        phi, z = film.bearing.angle_and_z(places)
        h = gap.centred(phi, z, 0.0) - position @ [np.cos(phi), np.sin(phi)]
        slope = pressure_at(film.space, state.pressure, places) / step
        outflow += np.sum(h**3 / (12 * VISCOSITY) * slope) * (s[1] - s[0])
    print(f"flow out over flow in: {outflow / state.recess_flow.sum():.6f}")
    assert outflow == approx(state.recess_flow.sum(), rel=1e-3)


@pytest.mark.parametrize("grooves", [None, {"angle": "4.5 deg"}])
def test_turning_load_and_recesses_together_changes_nothing(grooves):
    angle = np.radians(37)
    solution = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    load = np.array([700.0, -2500.0])
    first = solve_one(grooves=grooves, points__load=vector(*load, "N"))
    second = solve_one(
        grooves=grooves, recesses__first_at="127 deg", points__load=vector(*solution @ load, "N")
    )
    both = np.kron(np.eye(2), solution)
    assert [second["x"], second["y"]] == approx(solution @ [first["x"], first["y"]], rel=1e-6)
    assert recess_pressures(second) == approx(recess_pressures(first), rel=1e-6)
    for column in ("flow", "min_film", "friction_power"):
        assert second[column] == approx(first[column], rel=1e-6)
    for letter in "kc":
        assert close(matrix(second, letter), both @ matrix(first, letter) @ both.T, 1e-6)


def test_reversing_the_speed_flips_the_cross_terms():
    points = {"speed": ["1500 rpm", "-1500 rpm", "0 rpm"], "position": vector(0, -10, "um")}
    forward, backward, still = (row for _, row in solve(points=points).iterrows())
    assert forward["k_xy"] > 0.1 * forward["k_xx"]
    for column in ("k_xy", "k_yx", "k_txty", "k_tytx", "force_x"):
        assert backward[column] == approx(-forward[column], rel=1e-8)
        assert abs(still[column]) < 1e-8 * abs(forward[column])
    for column in ("k_xx", "k_yy", "c_xx", "c_yy", "force_y", "flow", "friction_power"):
        assert backward[column] == approx(forward[column], rel=1e-8)


@pytest.mark.parametrize("restrictor", RESTRICTORS)
def test_coefficients_equal_finite_differences_of_the_force(restrictor):
    _, film, gap = make_film(supply__restrictor=restrictor, bore_errors=LOBED)
    scale = np.array([1, 1, 1 / 0.035, 1 / 0.035])
    h = (
        gap.centred(film.phi, film.z, 0.0)
        - (np.array([4, -6, 3, 2]) * 1e-6 * scale) @ film.motions.values
    )
    state = solve_gap(film, h, 120.0)
    for found, step, force in (
        (
            FilmSolution(None, (state,)).stiffness,
            1e-9,
            lambda change: solve_gap(film, h + change, 120.0).force,
        ),
        (
            FilmSolution(None, (state,)).damping,
            1e-7,
            lambda change: solve_gap(film, h, 120.0, gap_rate=change).force,
        ),
    ):
        changes = step * scale[:, None] * film.motions.values
        differences = np.array([force(change) - force(-change) for change in changes]).T
        assert close(
            scale[:, None] * found * scale, scale[:, None] * differences / (2 * step), 1e-6
        )


@st.composite
def bearings(draw):
    diameter, count = draw(st.integers(30, 300)), draw(st.integers(3, 8))
    length = diameter * draw(st.floats(0.4, 1.5))
    groove = draw(st.sampled_from([None, 0, 3, 8]))
    return {
        "diameter": f"{diameter} mm",
        "length": f"{length} mm",
        "clearance": f"{draw(st.integers(10, 80))} um",
        "recesses__count": count,
        "recesses__angle": f"{draw(st.floats(0.2, 0.95)) * (360 / count - (groove or 0))} deg",
        "recesses__length": f"{draw(st.floats(0.2, 0.95)) * length} mm",
        "recesses__first_at": f"{draw(st.integers(-180, 180))} deg",
        "grooves": None if groove is None else {"angle": f"{groove} deg"},
        "supply__restrictor": draw(st.sampled_from(RESTRICTORS)),
        "supply__pressure_ratio": draw(st.floats(0.2, 0.7)),
        "refinement": 0.5,
    }


@settings(max_examples=25)
@given(bearings(), st.integers(-3000, 3000), st.floats(0, 0.6), st.floats(0, 2 * np.pi))
def test_a_position_is_found_again_from_its_load(bearing, rpm, ratio, direction):
    offset = ratio * int(bearing["clearance"].split()[0]) * np.exp(1j * direction)
    speed = f"{rpm} rpm"
    held = solve_one(
        **bearing, points={"speed": speed, "position": vector(offset.real, offset.imag, "um")}
    )
    # A wide journal in a narrow gap passes so little oil that friction would boil it.
    assume(held["status"] != "overheated")
    load = vector(held["load_x"], held["load_y"], "N")
    free = solve_one(**bearing, points={"speed": speed, "load": load})
    assert free["status"] == "ok"
    assert np.isfinite(
        free.drop(["status", "warnings", "critical_mass"]).to_numpy(dtype=float)
    ).all()
    assert free[FORCES[:2]].to_list() == approx(held[FORCES[:2]].to_list(), abs=1e-2, rel=1e-6)
    assert [free["x"], free["y"]] == approx([held["x"], held["y"]], abs=1e-9)
    damping = matrix(free, "c")
    assert close(damping.T, damping, 1e-9)
    assert np.linalg.eigvalsh(damping).min() > 0
