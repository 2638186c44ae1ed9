"""One mesh, written in many ways, reads back the same; and a damaged one is refused by its cause.

The reference is the generated sleeve's own mesh, from which every file here is written.
"""

import re
from dataclasses import replace

import gmsh
import meshio
import numpy as np
import pytest
from pytest import approx

from hydrospindle.meshing.companions import files_read_with
from hydrospindle.meshing.mesh_files import TAGGED_FORMATS
from hydrospindle.meshing.own_mesh import read_own_mesh
from hydrospindle.meshing.session import gmsh_session
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.meshing.tetrahedra import GMSH_ORDER, ModelError, outer_faces
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.solid import rotation
from hydrospindle.pipeline.planning import Part
from hydrospindle.pipeline.steps.sleeve import plan_body
from hydrospindle.study.files import copy_names
from hydrospindle.study.load import StudyFile, parse_study
from hydrospindle.study.specs import bearing_spec
from tests.helpers import ROOT, study_text

GEOMETRY = parse_study(study_text(sleeve={})).bearings["front"].design
# With the first pad here, the bearing's axes are the sleeve's own.
SLEEVE = OwnSleeve(GEOMETRY.layout, np.pi / 5, "a.inp", 1e-3)


@pytest.fixture(scope="module")
def cell():
    return mesh_sleeve(GEOMETRY, 0.35)


def lines(rows):
    return "".join(", ".join(map(str, row)) + "\n" for row in rows)


def node_lines(points):
    return lines([i, *point] for i, point in enumerate((1e3 * points).tolist(), 1))


def element_lines(solid):
    return lines([i, *nodes] for i, nodes in enumerate((solid.tetrahedra + 1).tolist(), 1))


def node_sets(solid, suffix=""):
    return "".join(
        f"*Nset, nset={tag}{suffix}\n" + lines(np.unique(faces)[:, None] + 1)
        for tag, faces in solid.faces.items()
    )


def plain_deck(solid):
    mesh = f"*Node\n{node_lines(solid.nodes)}*Element, type=C3D10\n{element_lines(solid)}"
    return mesh + node_sets(solid)


def read_deck(tmp_path, text):
    (tmp_path / "a.inp").write_bytes(text.encode("cp1252"))
    return read_own_mesh(tmp_path / "a.inp", SLEEVE)


def assert_same(found, solid):
    """Compare by coordinates, since a format may number the nodes in its own way."""

    def centres(mesh, cells):
        points = mesh.nodes[cells].mean(axis=1)
        return np.sort(points @ (1, np.e, np.pi))

    assert centres(found, found.tetrahedra) == approx(centres(solid, solid.tetrahedra), abs=1e-9)
    for tag, faces in solid.faces.items():
        assert centres(found, found.faces[tag]) == approx(centres(solid, faces), abs=1e-9)


def interrupted(text, after, inserted):
    """Insert a line ten lines after the first that starts so."""
    return re.sub(rf"({re.escape(after)}.*\n(?:.*\n){{10}})", rf"\1{inserted}\n", text, count=1)


@pytest.mark.parametrize(
    "change",
    [
        lambda t: interrupted(t, "*Nset, nset=band", "*NSET, NSET=BAND"),
        lambda t: interrupted(t, "*Element", "** Größe geändert\n"),
        lambda t: interrupted(t, "*Node", "*Node, nset=rest"),
        lambda t: interrupted(t, "*Element", "*ELEMENT,\n TYPE=C3D10"),
        lambda t: t.replace("C3D10", "C3D10HS").replace("\n", "\r\n"),
        lambda t: t.replace("nset=band", "nset=cones") + '*Nset, nset="Band 1"\nCONES,\n',
        lambda t: t.replace("nset=band", "nset=a") + "*Surface, name=band, type=NODE\na, 1.\n",
        lambda t: re.sub(r"(?m)^((?:\d+, ){8})", r"\1\n", t),
        lambda t: t + "*Element, type=MASS, elset=m\n99999, 1\n*Step\n*Node Output\nU\n*End Step\n",
    ],
)
def test_the_ways_of_writing_a_deck_give_one_mesh(tmp_path, cell, change):
    assert_same(read_deck(tmp_path, change(plain_deck(cell))), cell)


def test_an_instance_is_moved_then_turned_and_its_surfaces_are_read(tmp_path, cell):
    # Abaqus's faces S1 to S4, by the numbers of their corners.
    sides = {"S1": [0, 1, 2], "S2": [0, 3, 1], "S3": [1, 3, 2], "S4": [2, 3, 0]}
    pivot, shift = np.array([0.01, 0, 0]), np.array([0, 0.002, -0.035])
    drawn = (cell.nodes - pivot) @ rotation(np.radians(-30)).T + pivot - shift
    text = (
        "*Part, name=Unused\n*Node\n1, 0, 0, 0\n*End Part\n"
        f"*Part, name=P\n*Node\n{node_lines(drawn)}*Element, type=C3D10\n{element_lines(cell)}"
        "*End Part\n*Assembly\n*Instance, name=P-1, part=P\n0., 2., -35.\n"
        "10., 0., 0., 10., 0., 1., 30.\n*End Instance\n*Node\n1, 0., 0., 99.\n"
    )
    for tag, faces in cell.faces.items():
        wanted = set(map(frozenset, faces[:, :3].tolist()))
        text += f"*Surface, name={tag}\n" + lines(
            (f"P-1.{number}", side)
            for side, corners in sides.items()
            for number, nodes in enumerate(cell.tetrahedra[:, corners].tolist(), 1)
            if frozenset(nodes) in wanted
        )
    assert_same(read_deck(tmp_path, text + "*End Assembly\n"), cell)


def test_included_files_are_read_and_count_in_the_digest(tmp_path, cell):
    (tmp_path / "parts").mkdir()
    texts = {
        "parts/mesh.inp": "*Node, input=nodes\n*Element, type=C3D10\n*INCLUDE,\n INPUT=parts\\e",
        "parts/nodes": node_lines(cell.nodes),
        "parts/e": element_lines(cell),
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    main = '** *Include, input=old.inp\n*Include, input="parts/mesh.inp"\n' + node_sets(cell)
    assert_same(read_deck(tmp_path, main), cell)
    assert files_read_with(tmp_path / "a.inp") == [tmp_path / name for name in texts]

    loaded = StudyFile.read(tmp_path / "a.yaml", study_text(sleeve={"file": "a.inp"}))

    def digest():
        (mesh,), _ = plan_body(Part(), bearing_spec(loaded, "front").sleeve)
        return mesh.digest

    assert list(copy_names(loaded).values()) == ["a.yaml", "a.inp", *texts]
    before = digest()
    (tmp_path / "parts/nodes").write_text(node_lines(1.001 * cell.nodes))
    assert digest() != before


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda t: "*Include, input=gone.inp\n" + t, "line 1: .*gone.inp cannot be read"),
        (lambda t: "*Include, input=a.inp\n" + t, "includes itself"),
        (lambda t: "*System\n0, 0, 5\n" + t, "SYSTEM on line 1: this keyword is not read"),
        (lambda t: t.replace("C3D10", "C3D20R"), "'C3D20R' is not read"),
        (lambda t: t.replace("C3D10", "C3D4"), "element 1 does not have the 4 nodes"),
        (lambda t: re.sub(r"\n1, .*", "", t, count=1), "uses node 1, which is not defined"),
        (lambda t: t + "*Node\n1, 0, 0, 0\n", "node 1 is defined twice"),
        (lambda t: t + "*Nset, nset=band\nother\n", "'other' is neither a number nor a set"),
        (lambda t: t.replace("nset=band", "nset=cones"), "no face tagged 'band'.* are BORE, CONES"),
    ],
)
def test_a_faulty_deck_is_refused_by_its_cause(tmp_path, cell, change, cause):
    with pytest.raises(ModelError, match=cause):
        read_deck(tmp_path, change(plain_deck(cell)))


def write_with_gmsh(solid, path):
    with gmsh_session({}):
        mesh, volume = gmsh.model.mesh, gmsh.model.addDiscreteEntity(3)
        mesh.addNodes(3, volume, np.arange(len(solid.nodes)) + 1, 1e3 * solid.nodes.ravel())
        mesh.addElementsByType(volume, 11, [], solid.tetrahedra[:, GMSH_ORDER].ravel() + 1)
        gmsh.model.addPhysicalGroup(3, [volume], name="steel")
        for tag, faces in solid.faces.items():
            surface = gmsh.model.addDiscreteEntity(2)
            mesh.addElementsByType(surface, 9, [], faces.ravel() + 1)
            gmsh.model.addPhysicalGroup(2, [surface], name=tag)
        mesh.reclassifyNodes()
        gmsh.write(str(path))


def write_with_meshio(solid, path):
    sets = {tag: np.unique(faces) for tag, faces in solid.faces.items()}
    fields = {tag: 1.0 * np.isin(np.arange(len(solid.nodes)), on) for tag, on in sets.items()}
    tags = {"point_sets": sets} if path.suffix == ".exo" else {"point_data": fields}
    meshio.Mesh(1e3 * solid.nodes, [("tetra10", solid.tetrahedra)], **tags).write(path)


@pytest.mark.parametrize("suffix", TAGGED_FORMATS)
def test_every_listed_format_gives_its_tags(tmp_path, cell, suffix):
    path = tmp_path / f"a{suffix}"
    (write_with_gmsh if suffix in (".inp", ".msh", ".med") else write_with_meshio)(cell, path)
    assert_same(read_own_mesh(path, SLEEVE), cell)
    assert files_read_with(path) == ([tmp_path / "a.h5"] if suffix == ".xdmf" else [])


def test_the_manual_lists_just_those_formats():
    manual = (ROOT / "docs/own-sleeve.md").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^\| `(\.\w+)`", manual) == list(TAGGED_FORMATS)


@pytest.mark.parametrize("suffix", [".bdf", ".unv", ".mesh"])
def test_another_format_is_blamed_and_not_the_model(tmp_path, cell, suffix):
    write_with_gmsh(cell, tmp_path / f"a{suffix}")
    with pytest.raises(ModelError, match=f"not read from a '{suffix}' file; export the mesh as"):
        read_own_mesh(tmp_path / f"a{suffix}", SLEEVE)


def bent(solid):
    """Past the quarter point, an edge's middle node makes the Jacobian negative at the corner."""
    nodes, (first, second, *_, middle) = solid.nodes.copy(), solid.tetrahedra[0, :5]
    nodes[middle] = 0.85 * nodes[first] + 0.15 * nodes[second]
    return replace(solid, nodes=nodes)


def cracked(solid):
    cells, element = (
        solid.tetrahedra.copy(),
        np.isin(solid.tetrahedra[:, 4], outer_faces(solid.tetrahedra)).argmin(),
    )
    nodes = np.vstack([solid.nodes, solid.nodes[cells[element, 4]]])
    cells[element, 4] = len(solid.nodes)
    return replace(solid, nodes=nodes, tetrahedra=cells)


def partly_tagged(tag, keep):
    def change(solid):
        faces = solid.faces[tag]
        return replace(solid, faces=solid.faces | {tag: faces[keep(solid.nodes[faces].mean(1))]})

    return change


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (bent, "turned inside out"),
        (cracked, "has a crack"),
        (partly_tagged("band", lambda p: p[:, 2] < 0.02), "band .* is only partly tagged"),
        (partly_tagged("thread", lambda p: p[:, 1] < 0.02), "thread .* is only partly tagged"),
        (partly_tagged("bore", lambda p: np.hypot(p[:, 1] - 0.02, p[:, 2]) > 0.008), "'bore'"),
    ],
)
def test_a_damaged_solid_is_refused(tmp_path, cell, damage, cause):
    with pytest.raises(ModelError, match=cause):
        read_deck(tmp_path, plain_deck(damage(cell)))


def test_a_void_and_a_fold_in_straight_elements_are_refused(tmp_path, cell):
    outside = np.isin(np.arange(len(cell.nodes)), outer_faces(cell.tetrahedra))
    corners = cell.tetrahedra[:, :4]
    inner = ~outside[cell.tetrahedra].any(axis=1)
    node = corners[~outside[corners]][0]
    pushed = cell.nodes + np.outer(np.arange(len(cell.nodes)) == node, (0, 0, 0.03))
    for cause, damaged in {
        "closed void": replace(cell, tetrahedra=np.delete(corners, inner.argmax(), axis=0)),
        "overlap": replace(cell, nodes=pushed, tetrahedra=corners),
    }.items():
        with pytest.raises(ModelError, match=cause):
            read_deck(tmp_path, plain_deck(damaged).replace("C3D10", "C3D4"))
