"""The elastic solver and the seat, on unslotted rings whose answers are Lame's."""

import math

import gmsh
import numpy as np
import pytest
from pytest import approx

from hydrospindle.meshing.session import gmsh_session
from hydrospindle.model.sleeve import Material
from hydrospindle.solvers.sleeve.elastic import ElasticSleeve, read_mesh
from hydrospindle.solvers.sleeve.seat import Seat

E, NU, A, B, LENGTH = 210e9, 0.29, 0.05, 0.064, 0.1


def ring(path, cone_angle):
    """A 15 deg sector. Its outside is the two bands, and its rear face the thread."""
    with gmsh_session({"Mesh.MeshSizeMax": 0.0035}):
        occ, rise = gmsh.model.occ, math.tan(cone_angle) * LENGTH / 2
        half = LENGTH / 2
        profile = [(A, -half), (B - rise, -half), (B, 0), (B + rise, half), (A, half), (A, 0)]
        corners = [occ.addPoint(r, 0, z) for r, z in profile]
        lines = [occ.addLine(corners[i], corners[(i + 1) % 6]) for i in range(6)]
        face = occ.addPlaneSurface([occ.addCurveLoop(lines)])
        end, solid, *sides = occ.revolve([(2, face)], 0, 0, 0, 0, 0, 1, math.radians(15))
        occ.synchronize()
        gmsh.model.addPhysicalGroup(3, [solid[1]], name="sleeve")
        names = ["thread", "rear_band", "front_band", "nose", "land", "recess"]
        tags = dict(zip(names, (tag for _, tag in sides), strict=True))
        for name, tag in (tags | {"fold_plane": face, "pad_plane": end[1]}).items():
            gmsh.model.addPhysicalGroup(2, [tag], name=name)
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.setOrder(2)
        gmsh.write(str(path))
    return ElasticSleeve(read_mesh(path), Material(E, NU))


def lame(radius, inner, outer):
    """Radial displacement, radial stress and hoop stress of an open-ended tube."""
    mean = (inner * A**2 - outer * B**2) / (B**2 - A**2)
    swing = (inner - outer) * A**2 * B**2 / (B**2 - A**2) / radius**2
    return radius * ((1 - NU) * mean + (1 + NU) * swing) / E, mean - swing, mean + swing


def test_ring_under_inner_and_outer_pressure(tmp_path):
    sleeve = ring(tmp_path / "ring.msh", 0.0)
    inner, outer = 2e6, 9e6
    forces = inner * sleeve.bore.loads.sum(axis=1)
    forces += sum(outer * band.loads.sum(axis=1) for band in sleeve.bands)
    displacement = sleeve.displace(forces[:, None])[:, 0]
    movement = sleeve.land_movement @ displacement
    _, radial, hoop = lame(np.hypot(*sleeve.nodes[:, :2].T), inner, outer)
    stress = np.sqrt(radial**2 - radial * hoop + hoop**2)
    print(np.abs(movement / lame(A, inner, outer)[0] - 1).max())
    print(np.abs(sleeve.von_mises(displacement) / stress - 1).max())
    assert movement == approx(lame(A, inner, outer)[0], rel=2e-4)
    assert sleeve.von_mises(displacement) == approx(stress, rel=5e-3)


class TestLongRingInARigidCone:
    """A slender cone is a shrink fit with the interference draw * tan(angle).

    The nut's pull adds an axial stress of the order of the angle, which the closed form omits.
    """

    ANGLE = math.radians(0.02)

    @pytest.fixture(scope="class")
    @classmethod
    def seat(cls, tmp_path_factory):
        return Seat(ring(tmp_path_factory.mktemp("cone") / "ring.msh", cls.ANGLE), cls.ANGLE)

    @pytest.mark.parametrize("oil", [0.0, 3e6])
    def test_closure_and_band_pressure(self, seat, oil):
        interference = 10e-6
        pressure = -(interference + lame(B, oil, 0)[0]) / lame(B, 0, 1)[0]
        bore = np.full(len(seat.sleeve.bore.points), oil)
        seating = seat.at_draw(interference / math.tan(self.ANGLE), bore)
        mean = np.average(seating.band_pressure, weights=seat.area)
        print(seating.closure / -lame(A, oil, pressure)[0] - 1, mean / pressure - 1)
        assert seating.closure == approx(-lame(A, oil, pressure)[0], rel=1e-3)
        assert mean == approx(pressure, rel=1e-3)
        assert seat.at_closure(seating.closure, bore).draw == approx(seating.draw, rel=1e-7)

    def test_the_seat_never_pulls(self, seat):
        bore = np.full(len(seat.sleeve.bore.points), 3e6)
        seating = seat.at_draw(-10e-6 / math.tan(self.ANGLE), bore)
        assert not seating.band_pressure.any()
        assert seating.closure == approx(-lame(A, 3e6, 0)[0], rel=1e-3)
