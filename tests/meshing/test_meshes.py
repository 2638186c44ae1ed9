"""Meshes against the areas and volumes of their dimensions."""

import gmsh
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hydrospindle.meshing.film import mesh_film
from hydrospindle.meshing.session import gmsh_session
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.model.layout import PadLayout
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.study.load import parse_study
from tests.helpers import study_text


@settings(max_examples=20)
@given(
    st.integers(1, 12),
    st.floats(0.2, 3),
    st.floats(0.05, 0.98),
    st.floats(0.05, 0.98),
    st.sampled_from([None, 0.0, 0.1]),
    st.sampled_from(["rectangular", "elliptical"]),
)
def test_the_film_mesh_follows_recesses_and_grooves(pads, length, across, along, groove, shape):
    pad = 2 * np.pi / pads - (groove or 0)
    layout = PadLayout(0.1, 0.1 * length, pads, across * pad, along * 0.1 * length, groove, shape)
    space = FilmSpace(layout, mesh_film(layout, refinement=0.5))
    whole = 0.05 * pad * layout.length
    recess = whole * across * along * (np.pi / 4 if shape == "elliptical" else 1)
    assert space.area.sum() == approx(pads * whole, rel=1e-9)
    assert space.area[~space.on_land].sum() == approx(
        pads * recess, rel=1e-3 if shape == "elliptical" else 1e-9
    )
    assert np.bincount(space.recess)[1:].std() == 0


@pytest.mark.parametrize(("bore", "pads"), [(30, 3), (30, 6), (300, 3), (300, 6), (100, 10)])
def test_sleeves_sized_by_rule_mesh_with_the_right_faces(tmp_path, bore, pads):
    text = study_text(
        diameter=f"{bore} mm",
        length=f"{0.8 * bore} mm",
        recesses__count=pads,
        recesses__angle=f"{290 / pads} deg",
        recesses__length=f"{0.6 * bore} mm",
        sleeve={},
    )
    sleeve = parse_study(text).bearings["front"].sleeve_geometry
    mesh_sleeve(sleeve, tmp_path / "sleeve.msh", refinement=0.5)
    found, layout = curved_areas(tmp_path / "sleeve.msh"), sleeve.layout

    half, end = layout.recess_angle / 2, layout.recess_length
    floor = layout.radius + sleeve.recess_depth
    expected = {
        "land": layout.radius * (layout.pad_angle / 2 * layout.length - half * end),
        "recess": floor * half * end + sleeve.recess_depth * (end + half * (layout.radius + floor)),
        "thread": np.pi / pads * sleeve.outer_diameter / 2 * sleeve.tail_length,
    }
    assert {name: found[name] for name in expected} == approx(expected, rel=1e-3)


def curved_areas(path):
    with gmsh_session({}):
        gmsh.open(str(path))
        points, weights = gmsh.model.mesh.getIntegrationPoints(9, "Gauss4")
        return {
            gmsh.model.getPhysicalName(2, group): sum(
                (
                    gmsh.model.mesh.getJacobians(9, points, face)[1].reshape(-1, len(weights))
                    @ weights
                ).sum()
                for face in gmsh.model.getEntitiesForPhysicalGroup(2, group)
            )
            for _, group in gmsh.model.getPhysicalGroups(2)
        }
