"""The slotted sleeve: statics, symmetry and limits."""

import math

import gmsh
import meshio
import numpy as np
import pytest
from pytest import approx

from hydrospindle.meshing.session import gmsh_session
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.model.film_mesh import first_twin
from hydrospindle.model.gap import GapFunction, SleeveTerm
from hydrospindle.model.pad_shape import PadShape
from hydrospindle.model.sleeve import Material
from hydrospindle.solvers.sleeve.adjustment import adjust, pad_coordinates
from hydrospindle.solvers.sleeve.elastic import ElasticSleeve, read_mesh
from hydrospindle.solvers.sleeve.seat import Seat
from tests.helpers import open_bearing, solve_gap

CONE = math.radians(15)


def build(path, coarseness, **changes):
    section, film, _ = open_bearing(**{"sleeve": {}, "refinement": 0.5} | changes)
    mesh_sleeve(section.sleeve_geometry, path, coarseness)
    return ElasticSleeve(read_mesh(path), section.sleeve.material.elastic), film


def uniform(sleeve, pressure):
    return np.full(len(sleeve.bore.points), pressure)


@pytest.fixture(scope="module")
def adjusted(tmp_path_factory):
    sleeve, film = build(tmp_path_factory.mktemp("sleeve") / "half.msh", 0.6)
    seat = Seat(sleeve, CONE)
    return seat, film, *adjust(seat, film, 40e-6, 15e-6)


def test_the_closure_is_the_mean_loss_of_gap_over_the_lands(adjusted):
    """Measured on the film's mesh; and the film on that gap holds the pressure that was applied."""
    seat, film, seating, recess_pressure = adjusted
    layout, sleeve = film.bearing.layout, seat.sleeve
    places = pad_coordinates(layout, sleeve.land_points)
    term = SleeveTerm(15e-6, PadShape.fit(*places, sleeve.land_area, seating.land_movement), 0, 0)
    gap = GapFunction(layout, 40e-6, film.bearing.first_pad_at, sleeve=(term,))
    state = solve_gap(film, gap.centred(film.phi, film.z, 15e-6), 0.0)
    mean = np.average(state.gap, weights=film.space.area * film.space.on_land)
    assert mean == approx(25e-6, rel=2e-4)
    assert state.recess_pressure == approx(recess_pressure, rel=1e-6)
    assert np.abs(state.force[:2]).max() < 1e-6


def test_band_forces_balance_the_nut(adjusted):
    """On a cone without friction, the axial force is the normal force times sin(angle)."""
    seat, _, seating, _ = adjusted
    areas = []
    for start, end, radius in ((-0.027, -0.010, 0.065), (0.013, 0.026, 0.0696)):
        r = radius + np.linspace(0, end - start, 2001) * math.tan(CONE)
        fold = 1.5 * 0.1 * math.sin(math.radians(2.25)) + 0.003
        areas.append(
            np.mean(r * (np.pi / 5 - np.arcsin(fold / r))) * (end - start) / math.cos(CONE)
        )
    assert [seat.area[~seat.on_front].sum(), seat.area[seat.on_front].sum()] == approx(areas, 1e-4)
    normal_force = seating.band_pressure @ seat.area
    assert seating.forces[2::3].sum() == approx(normal_force * math.sin(CONE), rel=1e-4)


def test_the_oil_pushes_the_sleeve_as_hard_as_it_pushes_the_journal(adjusted):
    """A pad's radial force from the film's own mesh, against the nodal forces on the sleeve."""
    seat, film, _, _ = adjusted
    space, sleeve = film.space, seat.sleeve
    state = solve_gap(film, np.full_like(film.z, 40e-6), 0.0)
    angle = space.points[:, 0] / 0.05
    on_pad = np.abs(angle) < np.pi / 5
    expected = (space.area * on_pad * np.cos(angle)) @ (space.value @ state.pressure)
    across, along = pad_coordinates(film.bearing.layout, sleeve.bore.points)
    places = np.column_stack([across * np.radians(33.75) * 0.05, along * 0.035])
    forces = (sleeve.bore.loads @ space.pressure_at(state.pressure, places)).reshape(-1, 3)
    radial = 2 * forces.sum(axis=0) @ [np.cos(np.pi / 5), np.sin(np.pi / 5), 0]
    print(radial / expected - 1)
    assert radial == approx(expected, rel=2e-3)


def test_contact_is_one_sided(adjusted):
    """No band node pulls or sinks into the seat, and those under pressure touch it."""
    seat, _, seating, _ = adjusted
    displacement = seat.sleeve.displace(seating.forces[:, None])[:, 0]
    inward = np.concatenate([band.loads.T @ displacement for band in seat.sleeve.bands]) / seat.area
    clear = inward - seating.draw * math.sin(CONE)
    pressed = seating.band_pressure > 0
    assert 0 < pressed.mean() < 1
    assert seating.band_pressure.min() == 0
    assert clear.min() > -1e-11
    assert np.abs(clear[pressed]).max() < 1e-11


def test_a_late_front_cone_unloads_the_front_band(adjusted):
    seat, *_ = adjusted
    late, dry = Seat(seat.sleeve, CONE, 200e-6), uniform(seat.sleeve, 0.0)
    pressure = late.at_draw(50e-6, dry).band_pressure
    assert pressure[~late.on_front].any()
    assert not pressure[late.on_front].any()


def test_closure_tends_to_draw_times_tan_as_the_folds_go_soft(tmp_path):
    """Soft folds and a long neck leave the pads free to follow the cone as rigid bodies.

    A little oil pressure holds them against it, and narrow pads fit its changing radius.
    """
    errors = []
    for web, neck in ((4, 25), (2.5, 60), (1.3, 140)):
        sleeve, _ = build(
            tmp_path / "half.msh",
            0.4,
            recesses__count=12,
            recesses__angle="15 deg",
            grooves__angle="2 deg",
            sleeve={"web": f"{web} mm", "neck_length": f"{neck} mm"},
        )
        seating = Seat(sleeve, CONE).at_draw(100e-6, uniform(sleeve, 0.3e6))
        errors.append(abs(seating.closure / (100e-6 * math.tan(CONE)) - 1))
    print(errors)
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 0.02


def test_half_a_sector_equals_the_whole_ring(tmp_path):
    """The ring has no planes of symmetry: it is the same elements, mirrored and repeated."""
    changes = {"recesses__count": 3, "recesses__angle": "100 deg", "grooves__angle": "8 deg"}
    half, _ = build(tmp_path / "half.msh", 0.35, **changes)
    write_whole_ring(meshio.read(tmp_path / "half.msh"), 3, tmp_path / "whole.msh")
    whole = ElasticSleeve(read_mesh(tmp_path / "whole.msh"), Material(210e9, 0.29))
    part, ring = (Seat(each, CONE).at_draw(60e-6, uniform(each, 1e6)) for each in (half, whole))
    print(ring.closure / part.closure - 1)
    assert ring.closure == approx(part.closure, rel=1e-5)
    assert ring.land_movement.min() == approx(part.land_movement.min(), rel=1e-4)
    assert ring.land_movement.max() == approx(part.land_movement.max(), rel=1e-4)
    assert ring.forces[2::3].sum() == approx(6 * part.forces[2::3].sum(), rel=1e-4)


def write_whole_ring(half, pads, path):
    flat = half.points[:, 0] + 1j * half.points[:, 1]
    copies = [
        np.exp(2j * np.pi * i / pads) * each for i in range(pads) for each in (flat, flat.conj())
    ]
    points = np.vstack([np.column_stack([c.real, c.imag, half.points[:, 2]]) for c in copies])
    kept, merged = np.unique(first_twin(points, 1e-8), return_inverse=True)
    with gmsh_session({}):
        for name in ("sleeve", "land", "recess", "rear_band", "front_band", "thread"):
            dim, kind, code = (3, "tetra10", 11) if name == "sleeve" else (2, "triangle6", 9)
            tag = gmsh.model.addDiscreteEntity(dim)
            if dim == 3:
                gmsh.model.mesh.addNodes(3, tag, np.arange(len(kept)) + 1, points[kept].ravel())
            cells = half.cells_dict[kind][half.cell_sets_dict[name][kind]]
            # gmsh and VTK number a tetrahedron's last two nodes the other way round.
            cells = cells[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]] if dim == 3 else cells
            nodes = [merged[cells + i * len(flat)] + 1 for i in range(len(copies))]
            gmsh.model.mesh.addElementsByType(tag, code, [], np.ravel(nodes))
            gmsh.model.addPhysicalGroup(dim, [tag], name=name)
        gmsh.write(str(path))
