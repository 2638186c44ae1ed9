"""Layouts that do not fit, and combinations that are not modelled, are refused by name."""

import math

import pytest
from pytest import approx

from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import parse_study
from hydrospindle.study.sizes import study_sizes
from tests.helpers import study_text
from tests.layouts import corners, random_layout

ROW = {"count": 4, "angle": "60 deg", "length": "20 mm", "depth": "2 mm"}
REAR, FRONT = ROW | {"at": "-18 mm"}, ROW | {"at": "18 mm"}
FACES = {
    "recess_diameter": "116 mm",
    "outer_diameter": "130 mm",
    "clearance": "30 um",
    "depth": "2 mm",
}
CHEVRON = corners((-40, -20), (20, -20), (55, 0), (20, 20), (-40, 20), (-10, 0))
PULLED = {"speed": "0 rpm", "load": {"z": "2 kN"}}


def polygon(outline, **more):
    return {"count": 4, "depth": "2 mm", "corners": outline} | more


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"recesses": [ROW, ROW | {"first_at": "50 deg", "at": "15 mm"}]},
            r"recess 5 \(of recesses\[1\]\), at 50 deg and z = 15 mm, overlaps recess 1 \(of",
        ),
        ({"recesses": [ROW, ROW | {"at": "20.1 mm"}]}, "recess 5 .* is only 0.1 mm from recess 1"),
        ({"recesses": polygon(CHEVRON, count=6)}, "recess 2.* overlaps recess 1"),
        ({"recesses": ROW | {"angle": "95 deg"}}, "recesses.angle: .* each meets its neighbour"),
        (
            {"recesses": [REAR, FRONT], "ring_grooves": [{"at": "5 mm", "width": "8 mm"}]},
            r"recess 5 \(of recesses\[1\]\) crosses ring_grooves\[0\]: it runs from z = 8 mm",
        ),
        (
            {"recesses": [REAR, FRONT | {"first_at": "45 deg"}], "grooves": {"angle": "4 deg"}},
            r"recess 1 \(of recesses\[0\]\) at 0 deg .* crosses the axial groove at 0 deg",
        ),
        (
            {"recesses": ROW | {"at": "26 mm"}},
            "recesses: recess 1 leaves the surface at the front end",
        ),
        (
            {"ring_grooves": [{"at": "-34 mm", "width": "4 mm"}]},
            r"ring_grooves\[0\]: leaves the surface",
        ),
        (
            {"steps": [{"at": f"{z} mm", "width": "9 mm", "depth": "9 um"} for z in (0, 8)]},
            r"steps\[1\]: meets steps\[0\]",
        ),
        ({"recesses": polygon(corners((0, 0), (30, 9), (30, 0), (0, 9)))}, "corners: .* crosses"),
        ({"recesses": polygon(CHEVRON, angle="9 deg")}, "recesses.angle: is given by the polygon"),
        ({"recesses": polygon(CHEVRON, floor="dished")}, "recesses.floor: can be dished only"),
        (
            {"recesses": polygon(CHEVRON, feed_diameter="20 mm")},
            "feed_diameter: 20 mm does not fit",
        ),
        (
            {"recesses": polygon(corners((9, 0), (30, 0), (30, 9)), feed_diameter="1 mm")},
            "feed_diameter: .* outside the polygon",
        ),
        (
            {"recesses": ROW | {"count": 1, "angle": "360 deg", "feed_diameter": "3 mm"}},
            "in a ring",
        ),
        ({"recesses": [ROW | {"count": 24, "angle": "9 deg"}] * 3}, "recesses: .* 48"),
        (
            {"recesses": ROW | {"restrictor_size": {"flow": "1 L/min"}}},
            "restrictor_size.flow: can change only",
        ),
        ({"taper_angle": "60 deg"}, "taper_angle: brings a cone 70 mm long almost to its tip"),
        (
            {"points": {"speed": "0 rpm", "position": {"z": "1 um"}}},
            "position.z: needs a taper_angle",
        ),
        ({"thrust_faces": FACES, "grooves": {"angle": "4 deg"}}, "grooves: would drain the oil"),
        (
            {"thrust_faces": FACES, "taper_angle": "5 deg"},
            "thrust_faces: are not supported on a cone",
        ),
        ({"thrust_faces": FACES | {"outer_diameter": "110 mm"}}, "outer_diameter: must be over"),
        (
            {"thrust_faces": FACES, "ring_grooves": [{"at": "31 mm", "width": "2 mm"}]},
            r"ring_grooves\[0\]: would drain the oil",
        ),
        ({"recesses": polygon([*CHEVRON, dict(CHEVRON[0])])}, "corners: has a corner twice"),
        ({"taper_angle": "9 deg", "points": PULLED}, "load: .* its `z` must be negative"),
        ({"taper_angle": "0 deg", "points": PULLED}, "load: .* a taper_angle of zero"),
        (
            {"taper_angle": "-9 deg", "points": PULLED, "supply__restrictor": "self_compensating"},
            "load: .* has no axial stiffness",
        ),
        (
            {"supply": {"pressure": "2 MPa", "restrictor": "none"}, "points": {"speed": "0 rpm"}},
            "restrictor: none leaves an even gap without stiffness",
        ),
        ({"supply__restrictor": "progressive"}, "supply.flow_ratio: is missing"),
        ({"supply__flow_ratio": 1.5}, "flow_ratio: only goes with `restrictor: progressive`"),
        ({"supply__restrictor": "none"}, "pressure_ratio: has nothing to size"),
        ({"supply__entrance_loss": True}, "entrance_loss: needs the capillary's diameter"),
    ],
)
def test_what_does_not_fit_is_refused(changes, message):
    with pytest.raises(StudyError, match=message):
        parse_study(study_text(**{"grooves": None} | changes))


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("taper_angle", {"taper_angle": "10 deg"}),
        (r"recesses\[1\]", {"recesses": [REAR, FRONT]}),
        ("recesses.at", {"recesses__at": "2 mm"}),
        ("recesses.feed_diameter", {"recesses__feed_diameter": "3 mm"}),
        ("recesses.floor", {"recesses__floor": "dished"}),
        ("steps", {"steps": [{"at": "0 mm", "width": "9 mm", "depth": "9 um"}]}),
        ("supply.restrictor", {"supply__restrictor": "self_compensating"}),
    ],
)
def test_a_sleeve_keeps_the_recesses_that_it_has(key, changes):
    with pytest.raises(StudyError, match=f"front.{key}: .*not supported with a sleeve"):
        parse_study(study_text(sleeve={}, **changes))


def test_chevrons_may_nest():
    layout = (
        parse_study(study_text(grooves=None, recesses=polygon(CHEVRON))).bearings["front"].layout
    )
    assert layout.recesses[0].angle > layout.pitch and layout.lands[0].side > 0


def test_a_groove_lies_midway_across_each_land_of_unequal_recesses():
    groups = [ROW | {"count": 1}, ROW | {"count": 1, "angle": "120 deg", "first_at": "150 deg"}]
    layout = parse_study(study_text(recesses=groups)).bearings["front"].layout
    assert sorted(map(math.degrees, layout.grooves)) == approx([60, 270])


@pytest.mark.parametrize("seed", range(12))
def test_check_describes_every_group(seed):
    bearing, points = random_layout(seed)
    labels = dict(study_sizes(parse_study(study_text(**bearing, points=points)))["Bearing front"])
    assert sum(label.startswith("end land") for label in labels) == len(bearing["recesses"])
