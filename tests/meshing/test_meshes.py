"""Meshes against the areas and volumes of their dimensions."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from hydrospindle.meshing.film import mesh_film
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.layout import PadLayout
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.sleeve.loads import Surface, lands_and_recess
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
@example(4, 3.0, 0.5, 0.9375, None, "elliptical")
@example(1, 0.2, 0.98, 0.98, None, "elliptical")
def test_the_film_mesh_follows_recesses_and_grooves(pads, length, across, along, groove, shape):
    pad = 2 * np.pi / pads - (groove or 0)
    layout = PadLayout(0.1, 0.1 * length, pads, across * pad, along * 0.1 * length, groove, shape)
    layout = FilmLayout.of_pads(layout)
    space = FilmSpace(layout, mesh_film(layout, refinement=0.5))
    whole = 0.05 * pad * layout.length
    recess = whole * across * along * (np.pi / 4 if shape == "elliptical" else 1)
    assert space.area.sum() == approx(pads * whole, rel=1e-9)
    assert space.area[~space.on_land].sum() == approx(
        pads * recess, rel=1e-3 if shape == "elliptical" else 1e-9
    )
    assert np.bincount(space.recess)[1:].std() == 0


@pytest.mark.parametrize(("bore", "pads"), [(30, 3), (30, 6), (300, 3), (300, 6), (100, 10)])
def test_sleeves_sized_by_rule_mesh_with_the_right_faces(bore, pads):
    text = study_text(
        diameter=f"{bore} mm",
        length=f"{0.8 * bore} mm",
        recesses__count=pads,
        recesses__angle=f"{290 / pads} deg",
        recesses__length=f"{0.6 * bore} mm",
        sleeve={},
    )
    sleeve = parse_study(text).bearings["front"].design
    solid, layout = mesh_sleeve(sleeve, refinement=0.5), sleeve.layout
    bore, thread = (Surface.of_faces(solid, name) for name in ("bore", "thread"))
    land, recess = (bore.area @ part for part in lands_and_recess(layout, bore))
    found = {"land": land, "recess": recess, "thread": thread.area.sum()}

    half, end = layout.recess_angle / 2, layout.recess_length
    floor = layout.radius + sleeve.recess_depth
    expected = {
        "land": layout.radius * (layout.pad_angle / 2 * layout.length - half * end),
        "recess": floor * half * end + sleeve.recess_depth * (end + half * (layout.radius + floor)),
        "thread": np.pi / pads * sleeve.outer_diameter / 2 * sleeve.tail_length,
    }
    assert found == approx(expected, rel=1e-3)
