"""The shop's drawings, their limits, and the model of a fixed bush."""

import hashlib
import math
import re
import shutil
import subprocess

import ezdxf
import gmsh
import numpy as np
import pandas as pd
import pytest
import shapely
from pytest import approx
from scipy.stats import qmc

from hydrospindle.analysis.orbits import trace_orbit
from hydrospindle.analysis.spindle import solve_spindle
from hydrospindle.meshing.fixed_bush import export_bush
from hydrospindle.meshing.session import gmsh_session
from hydrospindle.postprocess import display
from hydrospindle.postprocess.drawings.files import write_dxf, write_pdf
from hydrospindle.postprocess.drawings.limits import limits_of
from hydrospindle.postprocess.drawings.parts import Parts
from hydrospindle.postprocess.drawings.sheet import PAPER
from hydrospindle.postprocess.drawings.view import Text, bounds, strokes
from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import StudyFile, parse_study
from tests.helpers import PLAIN, ROOT, study_text
from tests.layouts import random_layout
from tests.spindles import IN_FILMS, load_spindle, spindle_text

ROWS = pd.DataFrame([{"status": "ok", "warnings": "shallow_recess", "flow": 5e-5}])


def parts_of(**changes):
    return Parts(parse_study(study_text(**changes)), "front", ROWS)


def random_parts(seed):
    while True:
        bearing, point = random_layout(seed)
        try:
            return parts_of(**bearing, points=point)
        except StudyError:
            seed += 1000


def words_on(parts, number=0):
    marks, _ = parts.sheets()[number].marks(parts.heading)
    return " ".join(
        " ".join(each.text for each in strokes(marks) if isinstance(each, Text)).split()
    )


def examples():
    for path in sorted((ROOT / "configs").glob("*.yaml")):
        study = StudyFile.read(path).study
        yield from (Parts(study, name, ROWS) for name in (*study.bearings, *study.thrust_bearings))
    yield from (parts_of(sleeve={"kind": kind}) for kind in ("segments", "hydroplastic"))
    yield from (parts_of(**PLAIN), *map(random_parts, range(12)))


@pytest.mark.parametrize("in_inches", [False, True])
def test_every_sheet_fits_its_paper_and_each_dimension_says_what_it_measures(tmp_path, in_inches):
    """The measurement is ezdxf's own, of the saved file."""
    checked = 0
    for parts in list(examples())[in_inches :: 1 + 2 * in_inches]:
        with display.using(display.Display(in_inches)):
            sheets = [each.marks(parts.heading) for each in parts.sheets()]
        for marks, _ in sheets:
            low, high = bounds(marks)
            assert min(low.real, low.imag, (PAPER - high).real, (PAPER - high).imag) > 5
        write_dxf(*sheets[0], in_inches, tmp_path / "a.dxf")
        document = ezdxf.readfile(tmp_path / "a.dxf")
        assert not document.audit().has_errors
        for each in document.modelspace().query("DIMENSION"):
            if stated := re.fullmatch(r"\(?Ø?([\d.]+)( ±[\d.]+|\)|, both ends)?", each.dxf.text):
                measured = each.get_measurement() * each.override()["dimlfac"]
                assert measured == approx(float(stated[1]), abs=0.006)
                checked += 1
    assert checked > 50


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_a_pdf_has_its_limits_as_text_and_keeps_a_title_as_it_is(tmp_path):
    title = r"$x^$ \frac %%c <b>"
    study = parse_study(study_text() + f"title: '{title}'\n")
    parts = Parts(study, "front", ROWS)
    write_pdf(parts.sheets()[0].marks(parts.heading)[0], "a", tmp_path / "a.pdf")
    text = " ".join(
        subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"], text=True).split()
    )
    assert all(each in text for each in ("Ø100.080 ±0.004", title, "shallow recess"))


def test_a_tolerance_study_gives_the_limits():
    """Bore and journal each take half of the diametral clearance's tolerance."""
    given = {"clearance": "3 um", "bore_harmonics": [{"order": 3, "amplitude": "1.2 um"}]}
    parts = parts_of(tolerances=given)
    assert "Ø100.080 ±0.003" in words_on(parts) and "Ø100.000 ±0.003" in words_on(parts, 1)
    assert "Diametral clearance 0.080 ±0.006 (as in the tolerance study)" in words_on(parts)
    assert "Roundness of the bore within 0.0024 (as in the tolerance study)" in words_on(parts)
    with display.using(display.Display(in_inches=True)):
        assert "Ø3.94016 ±0.00011" in words_on(parts)


def test_journals_at_their_limit_just_keep_the_wanted_error_motion(tmp_path):
    """The check is the nonlinear orbit, with the worst lobes and phases of five pads."""
    spindle = IN_FILMS | {"orbit": {"revolutions": 4}, "wanted": {"error_motion": "0.1 um"}}

    def solved(**bearing):
        section, built = load_spindle(spindle, 0.4, **bearing)
        tables = trace_orbit(built, section.orbit_cases[0], section.orbit.record, section.machining)
        return tables | solve_spindle(built, section.cases[0], None, True)

    (tmp_path / "spindle").mkdir()
    tables = solved()
    for name in ("error_motion", "lobes"):
        tables[name].to_csv(tmp_path / "spindle" / f"{name}.csv", index=False)
    limit = limits_of(parse_study(spindle_text(spindle)), "front", tmp_path).journal_form
    assert limit.source.startswith("from the wanted error motion")
    lobes = tables["lobes"].query("order > 1")
    worst = {
        "order": int(lobes["order"].iloc[lobes["x"].argmax()]),
        "amplitude": f"{limit.value / 2} m",
    }
    motion = solved(journal_errors={"harmonics": [worst]})["error_motion"]["fixed_total"].item()
    assert 0.05e-6 < motion < 0.1e-6


def steel_by_sampling(bush):
    """The volume in mm^3, from the film's own description of where oil is."""
    layout, outer = bush.layout, bush.outer_diameter / 2
    inner = bush.place(0)[1] - abs(bush.slope / bush.cosine) * bush.length / 2
    u, turn, along = qmc.Sobol(3, seed=0).random_base2(19).T
    r, phi, axial = (
        np.sqrt(inner**2 + u * (outer**2 - inner**2)),
        2 * np.pi * turn,
        bush.overall_length * (along - 0.5),
    )
    z, across = axial / bush.cosine, r * np.exp(1j * (phi + bush.first_pad_at))
    depth = layout.step_depth(z)
    for recess in bush.recesses:
        at_rim, middle = phi, sum(recess.phi_range) / 2
        if recess.shape != "rectangular" and not recess.is_dished:
            sine = np.clip(r * np.sin(phi - middle) / bush.place(z)[1], -1, 1)
            at_rim = np.where(np.cos(phi - middle) > 0, middle + np.arcsin(sine), phi)
        depth = np.maximum(depth, recess.contains(at_rim, z) * recess.depth_at(phi, z))
    is_groove = np.any([(z > a) & (z < b) for a, b, _ in layout.ring_grooves], axis=0)
    for angle in bush.groove_angles:
        own = across * np.exp(-1j * angle)
        is_groove = is_groove | (own.real > 0) & (np.abs(own.imag) < bush.groove_width / 2)
    is_steel = r > bush.place(z, np.maximum(depth, is_groove * bush.groove_depth))[1]
    for angle, at, size in bush.holes():
        own = across * np.exp(-1j * angle)
        is_steel &= (own.real < 0) | (np.hypot(own.imag, axial - at) > size / 2)
    for face in layout.recesses[layout.fed_count :][:1]:
        is_land = (r > layout.radius + face.length) & (r < layout.surface.largest_radius)
        is_steel &= is_land | (np.abs(axial) < bush.length / 2)
    return 1e9 * np.pi * (outer**2 - inner**2) * bush.overall_length * is_steel.mean()


@pytest.mark.parametrize("seed", [1, 2, 5, 6, 7, 8, 32, 42, "plain"])
def test_a_bush_is_one_solid_with_the_films_recesses(tmp_path, seed):
    bush = (parts_of(**PLAIN) if seed == "plain" else random_parts(seed)).bush
    (tmp_path / "a.step").write_text(export_bush(bush))
    with gmsh_session({}):
        (solid,) = gmsh.model.occ.importShapes(str(tmp_path / "a.step"))
        assert gmsh.model.occ.getMass(*solid) == approx(steel_by_sampling(bush), rel=1e-3)


def test_a_turned_bore_is_as_long_as_the_film_that_was_solved():
    """A Yates bearing's ring recesses must not be cut out of its end lands."""
    bushes = [random_parts(seed).bush for seed in range(60)]
    assert any(each.faces for each in bushes) and any(each.slope for each in bushes)
    for bush in bushes:
        half = bush.length / 2 / bush.cosine
        deepest = max([0.0, *(step.depth for step in bush.layout.steps)]) + 1e-7
        for side in (-1, 1):
            inside, beyond = (bush.place(side * (half + by), deepest) for by in (-1e-6, 1e-6))
            assert bush.profile().contains(shapely.Point(inside))
            assert not bush.profile().contains(shapely.Point(beyond))


def test_a_sleeves_model_has_the_bore_and_the_slots_of_its_sheet(project):
    study = parse_study((project.results / "study.as-run.yaml").read_text("utf-8"))
    parts, section = Parts(study, "front", ROWS), study.bearings["front"]
    words = words_on(parts)
    with gmsh_session({}):
        gmsh.model.occ.importShapes(str(project.results / "bearings/front/sleeve.step"))
        gmsh.model.occ.synchronize()
        x, y, z = np.transpose(
            [gmsh.model.getValue(0, tag, []) for _, tag in gmsh.model.getEntities(0)]
        )
    assert f"Ø{2 * np.hypot(x, y).min():.3f} ±" in words and "Ø100.080 ±" in words
    straight = re.findall(r"full depth for ([\d.]+) from the nose", words)
    assert len(straight) == 2
    for each in straight:
        assert np.abs(500 * section.length - z - float(each)).min() < 0.006


def test_a_cones_sheets_name_the_clearance_that_its_restrictors_suit():
    """A closure of 8 um takes 16 um / cos 30° from the diametral clearance of 80 um / cos 30°."""
    parts = parts_of(
        taper_angle="30 deg",
        supply={
            "pressure": "2 MPa",
            "restrictor": "capillary",
            "pressure_ratio": 0.5,
            "sized_at_closure": "8 um",
        },
    )
    for number in (0, 1):
        assert (
            f"The restrictors suit a clearance of {0.064 / math.cos(math.pi / 6):.4f}"
            in words_on(parts, number)
        )
        assert "axially by 0.866 times" in words_on(parts, number)


def test_a_runs_sheet_has_its_revision_its_test_flow_and_what_cannot_be_worked(project):
    copy = project.results / "study.as-run.yaml"
    words = words_on(
        Parts.of_results(parse_study(copy.read_text("utf-8")), "front", project.results)
    )
    assert f"revision {hashlib.sha256(copy.read_bytes()).hexdigest()[:8]}" in words
    assert "test flow" in words and "Before you cut The nut needs" in words
