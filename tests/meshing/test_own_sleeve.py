"""The user's own sleeve: STEP and meshes read back, and every fault named."""

import re
from dataclasses import replace

import gmsh
import meshio
import numpy as np
import pytest
from pytest import approx

from hydrospindle.meshing.session import gmsh_session
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.meshing.solids import mesh_own_sleeve
from hydrospindle.meshing.step import (
    _keep_one_cell,
    _load_solid,
    check_step,
    export_step,
    with_colours,
)
from hydrospindle.meshing.tetrahedra import ModelError
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.solid import rotation
from hydrospindle.solvers.sleeve.loads import Surface
from tests.helpers import command, make_film, study_text
from tests.sleeves import assemble, condensed, default_sleeve, mirrored_ring

GEOMETRY = make_film(0.3, sleeve={})[0].design
STEP = OwnSleeve(GEOMETRY.layout, np.pi / 2, "a.step", 1e-3)
MESH = replace(STEP, file="a.msh")


@pytest.fixture(scope="module")
def text():
    return export_step(GEOMETRY, np.pi / 2, 40e-6)


@pytest.fixture(scope="module")
def cell():
    return mesh_sleeve(GEOMETRY, 0.35)


def saved(tmp_path, text, encoding="ascii"):
    (tmp_path / "a.step").write_bytes(text.encode(encoding))
    return tmp_path / "a.step"


def unpainted(text):
    return with_colours(text, {})


@pytest.mark.slow
def test_the_exported_sleeve_read_back_gives_the_same_answer(tmp_path, text):
    """The two meshes differ, and at this coarseness each is some per cent off in force."""
    solid = mesh_own_sleeve(saved(tmp_path, text), STEP, 0.5)
    ours, theirs = (
        assemble(*each).rows[0] for each in (default_sleeve(), condensed(solid, STEP.layout, 0.5))
    )
    assert not solid.is_whole
    for key in ("least_closure", "greatest_closure", "taper", "barrel"):
        assert theirs[key] == approx(ours[key], abs=0.2e-6)
    assert theirs["draw"] == approx(ours["draw"], rel=3e-3)
    for key in ("nut_force", "sleeve_stress"):
        assert theirs[key] == approx(ours[key], rel=0.05)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: re.sub(r"ADVANCED_FACE\('\w+'", "ADVANCED_FACE('NONE'", text),
        lambda text: unpainted(text).replace("FACE('band'", "FACE ( 'Band 1'"),
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    ],
)
def test_colours_alone_and_names_alone_tag_it(tmp_path, text, change):
    with gmsh_session({}):
        _, names = _load_solid(saved(tmp_path, change(text), "utf-8"), STEP)
    assert list(names.values()).count("band") == 10


def test_a_green_body_does_not_make_its_faces_thread(tmp_path, text):
    unnamed = re.sub(r"ADVANCED_FACE\('\w+'", "ADVANCED_FACE(''", text)
    body = re.search(r"(#\d+) = MANIFOLD_SOLID_BREP", text)[1]
    green = re.findall(r"(#\d+) = PRESENTATION_STYLE_ASSIGNMENT", text)[-1]
    head, listing, tail = unnamed.rpartition("PRESENTATION_REPRESENTATION('',(")
    tail = tail.replace("ENDSEC", f"#900000 = STYLED_ITEM('Größe',({green}),{body});\nENDSEC")
    with gmsh_session({}):
        _, names = _load_solid(saved(tmp_path, f"{head}{listing}#900000,{tail}", "cp1252"), STEP)
    assert list(names.values()).count("thread") == 1


@pytest.mark.slow
def test_a_small_hole_is_not_mistaken_for_symmetry(tmp_path, text):
    with gmsh_session({}):
        solid, names = _load_solid(saved(tmp_path, text), STEP)
        assert _keep_one_cell(solid, names, STEP.layout)
    with gmsh_session({}):
        solid, names = _load_solid(saved(tmp_path, text), STEP)
        occ = gmsh.model.occ
        hole = occ.addCylinder(55, 20, -113, 0, 0, 4, 1.5)
        # The faces of the original keep their tags.
        ((_, holed),), _ = occ.cut(occ.copy([(3, solid)]), [(3, hole)])
        occ.synchronize()
        assert not _keep_one_cell(holed, names, STEP.layout)


def without_a_face(text):
    return re.sub(r"(CLOSED_SHELL\('',\()#\d+,", r"\1", text)


@pytest.mark.parametrize(
    ("change", "sleeve", "cause"),
    [
        (
            lambda t: unpainted(t).replace("FACE('thread'", "FACE(''"),
            STEP,
            "no face tagged 'thread'",
        ),
        (lambda t: unpainted(t).replace("FACE('band'", "FACE(''", 1), STEP, "on every pad"),
        (
            lambda t: t.replace(".MILLI.,.METRE.", "$,.METRE."),
            STEP,
            "wrong unit.*scale it by 0.001",
        ),
        (lambda t: t.replace("FACE(''", "FACE('thread'"), STEP, "not round about the z axis"),
        (without_a_face, STEP, "open surface, not a closed solid"),
        (lambda t: t[:50_000], STEP, "cut short"),
        (lambda t: "solid", STEP, "not a STEP file"),
        (str, replace(STEP, first_pad_at=0.0), "not where the study puts them"),
        (str, replace(STEP, layout=replace(STEP.layout, length=0.08)), "must run from -40 to 40"),
        (str, replace(STEP, layout=replace(STEP.layout, diameter=0.09)), "does not fit"),
    ],
)
def test_a_faulty_step_file_is_named(tmp_path, text, change, sleeve, cause):
    with pytest.raises(ModelError, match=cause):
        check_step(saved(tmp_path, change(text)), sleeve)


def as_meshio(solid, way, scale=1e3, turn=54):
    points = solid.nodes @ rotation(np.radians(turn)).T * scale
    nodes = {name.upper(): np.unique(faces) for name, faces in solid.faces.items()}
    if way == "nodes":
        return meshio.Mesh(points, [("tetra10", solid.tetrahedra)], point_sets=nodes)
    if way == "fields":
        marks = {name: 1.0 * np.isin(np.arange(len(points)), on) for name, on in nodes.items()}
        return meshio.Mesh(points, [("tetra10", solid.tetrahedra)], point_data=marks)
    blocks = [("triangle6", faces) for faces in solid.faces.values()]
    blocks.append(("tetra10", solid.tetrahedra))
    numbers = [np.full(len(cells), i) for i, (_, cells) in enumerate(blocks, 1)]
    groups = {name: np.array([i, 2]) for i, name in enumerate(solid.faces, 1)}
    data = dict.fromkeys(("gmsh:physical", "gmsh:geometrical"), numbers)
    return meshio.Mesh(points, blocks, cell_data=data, field_data=groups)


def read_back(tmp_path, mesh, suffix=".msh", sleeve=MESH):
    path = tmp_path / f"a{suffix}"
    mesh.write(path, **({"file_format": "gmsh22"} if suffix == ".msh" else {}))
    return mesh_own_sleeve(path, sleeve)


def areas(solid):
    return {n: Surface.of_faces(solid, n).area.sum() for n in solid.faces}


@pytest.mark.parametrize(
    ("way", "suffix"), [("groups", ".msh"), ("nodes", ".inp"), ("fields", ".vtu")]
)
def test_any_cell_of_a_tagged_mesh_reads_back(tmp_path, cell, way, suffix):
    found = read_back(tmp_path, as_meshio(cell, way, turn=54 + 144), suffix)
    assert found.nodes == approx(cell.nodes, abs=1e-9)
    assert areas(found) == approx(areas(cell), rel=1e-6)


def test_a_whole_ring_in_metres_reads_back(tmp_path, cell):
    ring = mirrored_ring(cell, 5)
    found = read_back(tmp_path, as_meshio(ring, "groups", 1), sleeve=replace(MESH, unit=1.0))
    assert found.is_whole
    assert areas(found) == approx(areas(ring))


def test_one_band_is_not_reported_as_two(cell):
    rear = cell.faces["band"][cell.nodes[cell.faces["band"][:, 0], 2] < 0]
    solid = replace(cell, faces=cell.faces | {"band": rear})
    row = assemble(*condensed(solid, MESH.layout, 0.3)).rows[0]
    assert row["rear_band_pressure"] > 0
    assert "front_band_pressure" not in row


def test_a_faulty_mesh_is_named(tmp_path, cell):
    untagged = replace(cell, faces={k: v for k, v in cell.faces.items() if k != "band"})
    surface = as_meshio(cell, "groups")
    radii = np.hypot(*cell.nodes[cell.faces["bore"]].T[:2])
    flat = cell.faces | {"bore": cell.faces["bore"][np.ptp(radii, axis=0) < 1e-4]}
    for cause, mesh in {
        "floor and walls": as_meshio(replace(cell, faces=flat), "groups"),
        "set `sleeve.unit: m`": as_meshio(cell, "groups", 1),
        "set `sleeve.unit: inch`": as_meshio(cell, "groups", 1 / 0.0254),
        "no face tagged 'band'": as_meshio(untagged, "groups"),
        "part of a ring": as_meshio(cell, "groups", turn=40),
        "not where the study": as_meshio(cell, "groups", turn=90),
        "open surface": meshio.Mesh(surface.points, surface.cells[:1]),
    }.items():
        with pytest.raises(ModelError, match=cause):
            read_back(tmp_path, mesh)


@pytest.mark.parametrize("action", ["check", "run"])
def test_a_faulty_file_ends_with_exit_2_before_any_job(tmp_path, action):
    (tmp_path / "a.yaml").write_text(study_text(sleeve={"file": "my sleeve.msh"}))
    (tmp_path / "my sleeve.msh").write_text("nonsense")
    done = command("hydrospindle", action, "a.yaml", cwd=tmp_path)
    assert done.returncode == 2
    assert re.search(
        r"a.yaml:\d+: bearings.front.sleeve.file: my sleeve.msh: cannot be", done.stdout
    )
    assert "Traceback" not in done.stdout
