"""Write the generated sleeve as a STEP file, and mesh the user's own sleeve from one.

gmsh passes on only the colours of faces, so their names are read and written in the file's text.
"""

import math
import re
import tempfile
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import gmsh
import numpy as np
from charset_normalizer import from_path
from scipy.spatial import KDTree

from hydrospindle.meshing.own_checks import check_faces, check_tags, tag_of_name
from hydrospindle.meshing.session import MM, gmsh_session, keep_only_solids, step_text
from hydrospindle.meshing.sleeve import build_sleeve, name_faces
from hydrospindle.meshing.tetrahedra import SOLID_OPTIONS, ModelError, mesh_gmsh_model
from hydrospindle.model.arrays import Floats
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.model.solid import SolidMesh, cell_maps, locate, turn_to_bearing

# These are element sizes in radii of the bore, and the number of elements to a full circle.
_LARGEST, _AT_BAND, _SMALLEST, _PER_CIRCLE = 0.11, 0.056, 0.008, 18
# A whole ring has many times the elements of a cell, so its refinement is scaled down, to a limit.
_WHOLE_RING, _COARSEST = 0.5, 0.35
# Cells count as alike if their volumes, areas and centres agree within this fraction.
_ALIKE = 2e-4
_TAGGING_ADVICE = (
    "name its faces so, or paint them: the bore pure blue, the bands red, the thread green."
    " The colour of a whole body does not count"
)
# Only names and comments can be other than ASCII, so any one-byte code page reads alike.
_DECODING: dict[str, Any] = {"cp_isolation": ["utf_8", "utf_16", "latin_1"], "threshold": math.inf}
COLOURS = {"bore": (0, 0, 1), "band": (1, 0, 0), "thread": (0, 1, 0)}
_BODY = r"(?:'[^']*'|[^';])*;"
_FACE = re.compile(r"#(\d+)\s*=\s*(?:ADVANCED_FACE|FACE_SURFACE)\s*\(\s*'((?:[^']|'')*)'")
_STYLED = re.compile(r"(STYLED_ITEM\s*\(\s*(?:'(?:[^']|'')*'|\$)\s*,\s*)\([^()]*\)(\s*,\s*#(\d+))")
_STYLE = r"(?:OVER_RIDING_)?STYLED_ITEM|MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION"


def export_step(sleeve: SleeveGeometry, first_pad_at: float, clearance: float) -> str:
    """Return the whole sleeve as STEP text, in the bearing's axes, with named and painted faces.

    Its bore is the one to make, with this radial clearance in m.
    """
    with gmsh_session({}):
        solid, occ = build_sleeve(sleeve, whole=True, clearance=clearance), gmsh.model.occ
        keep_only_solids()
        names = name_faces(sleeve, solid, clearance)
        in_order = [names.get(face, "") for face in _faces_of(solid)]
        turn = turn_to_bearing(sleeve.layout.pads, first_pad_at)
        occ.rotate([(3, solid)], 0, 0, 0, 0, 0, 1, turn)
        occ.synchronize()
        text = with_names(step_text("sleeve"), in_order)
    return with_colours(text, named_faces(text))


def check_step(path: Path, sleeve: OwnSleeve) -> None:
    """Raise ModelError unless the file holds a sleeve for this bearing."""
    with gmsh_session(SOLID_OPTIONS):
        _load_solid(path, sleeve)


def mesh_step(path: Path, sleeve: OwnSleeve, refinement: float = 1.0) -> SolidMesh:
    """Mesh cell 0 if all cells are alike, or else the whole ring, more coarsely."""
    with gmsh_session(SOLID_OPTIONS):
        if names := _keep_one_cell(*_load_solid(path, sleeve), sleeve.layout):
            return _mesh_model(names, sleeve.layout, refinement)
    with gmsh_session(SOLID_OPTIONS):
        names = _load_solid(path, sleeve)[1]
        return _mesh_model(names, sleeve.layout, max(_WHOLE_RING * refinement, _COARSEST))


def _faces_of(solid: int) -> list[int]:
    return [face for _, face in gmsh.model.getBoundary([(3, solid)], False, False)]


def _load_solid(path: Path, sleeve: OwnSleeve) -> tuple[int, dict[int, str]]:
    """Load and check the solid, turn it into the sleeve's axes, and return it with its tags."""
    text, occ = str(from_path(path, **_DECODING).best()), gmsh.model.occ
    if not re.match(r"\s*ISO-10303-21", text):
        raise ModelError("is not a STEP file: it does not start with ISO-10303-21")
    if "END-ISO-10303-21" not in text[-1000:]:
        raise ModelError("is cut short: it does not end with END-ISO-10303-21")
    named = named_faces(text)
    text = with_colours(text, named) if named else without_body_colours(text)
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sleeve.step").write_text(text, encoding="utf-8")
        try:
            occ.importShapes(f"{folder}/sleeve.step", highestDimOnly=True)
        except MemoryError:
            raise
        except Exception as error:  # gmsh raises nothing more specific
            raise ModelError("cannot be read as a STEP model") from error
    occ.synchronize()
    solids = [tag for _, tag in gmsh.model.getEntities(3)]
    if len(solids) > 1:
        raise ModelError(f"holds {len(solids)} solids; export the sleeve alone, as one body")
    faces = _faces_of(solids[0]) if solids else [tag for _, tag in gmsh.model.getEntities(2)]
    edges = gmsh.model.getBoundary([(2, face) for face in faces], False, False)
    loose = [e for e, uses in Counter(edges).items() if uses == 1 and occ.getMass(*e) > 1e-6]
    if loose or not solids:
        where = ", ".join(f"{v:.4g}" for v in occ.getCenterOfMass(*loose[0])) if loose else ""
        hole = f": it has a hole or an unsewn edge near ({where}) mm" if loose else ""
        raise ModelError(f"is an open surface, not a closed solid{hole}")
    # gmsh reports a face without a colour as a transparent blue.
    colours = (gmsh.model.getColor(2, face) for face in faces)
    tags = [tag_of_colour(*rgb) if opacity else None for *rgb, opacity in colours]
    check_tags({tag for tag in tags if tag}, _TAGGING_ADVICE)
    turn = turn_to_bearing(sleeve.layout.pads, sleeve.first_pad_at)
    occ.rotate([(3, solids[0])], 0, 0, 0, 0, 0, 1, -turn)
    occ.synchronize()
    names = {face: tag for face, tag in zip(_faces_of(solids[0]), tags, strict=True) if tag}
    corners = _surface_triangles(names)
    untagged = corners.pop("")
    check_faces(corners, untagged, sleeve)
    return solids[0], names


def _surface_triangles(names: dict[int, str]) -> dict[str, Floats]:
    """Mesh the surface quickly, and return the corners in metres by tag; '' stands for none."""
    mesh, box = gmsh.model.mesh, gmsh.model.getBoundingBox(-1, -1)
    gmsh.option.setNumber("Mesh.MeshSizeMax", (box[3] - box[0]) / 50)
    mesh.generate(2)
    found: dict[str, list[Floats]] = {"": [np.empty((0, 3, 3))]}
    for _, face in gmsh.model.getEntities(2):
        corners = mesh.getNodesByElementType(2, face, returnParametricCoord=False)[1]
        found.setdefault(names.get(face, ""), []).append(corners.reshape(-1, 3, 3) / MM)
    mesh.clear()
    return {name: np.vstack(parts) for name, parts in found.items()}


def _keep_one_cell(solid: int, names: dict[int, str], layout: PadLayout) -> dict[int, str]:
    """Cut the solid into cells. If they are alike, keep cell 0 and return its tags; else none."""
    occ, pads = gmsh.model.occ, layout.pads
    reach = 2 * np.abs(gmsh.model.getBoundingBox(3, solid)).max()
    planes = [(2, occ.addRectangle(-reach, -reach, 0, 2 * reach, 2 * reach)) for _ in range(pads)]
    for number, plane in enumerate(planes):
        occ.rotate([plane], 0, 0, 0, 1, 0, 0, math.pi / 2)
        occ.rotate([plane], 0, 0, 0, 0, 0, 1, number * math.pi / pads)

    def signature(face: int) -> list[float]:
        return [math.sqrt(occ.getMass(2, face)), *occ.getCenterOfMass(2, face)]

    # gmsh loses track of a solid's faces in the cut, so loose copies are cut too, and matched.
    loose = occ.copy([(2, face) for face in names])
    cut = occ.fragment(loose, occ.copy(planes))[1]
    tags = [name for name, faces in zip(names.values(), cut, strict=False) for _ in faces]
    known = KDTree([signature(face) for faces in cut[: len(names)] for _, face in faces])
    _, parts = occ.fragment([(3, solid)], planes)
    occ.synchronize()
    found = {f: known.query(signature(f)) for _, body in parts[0] for f in _faces_of(body)}
    names = {face: tags[which] for face, (off, which) in found.items() if off < 1e-6 * reach}
    centres = np.array([occ.getCenterOfMass(*body) for body in parts[0]])
    cells = locate(pads, centres)[0]
    if sorted(cells) != list(range(2 * pads)):
        return {}
    measures = []
    for (_, body), centre, to_cell in zip(parts[0], centres, cell_maps(pads)[cells], strict=True):
        areas = dict.fromkeys((None, *COLOURS), 0.0)
        for face in _faces_of(body):
            areas[names.get(face)] += occ.getMass(2, face)
        measures.append([occ.getMass(3, body), *areas.values(), *(centre @ to_cell + reach / 2)])
    if (np.ptp(measures, axis=0) > _ALIKE * np.mean(measures, axis=0)).any():
        return {}
    _, kept = parts[0][cells.argmin()]
    occ.remove([body for body in parts[0] if body[1] != kept], recursive=True)
    own = _faces_of(kept)
    occ.remove([face for face in occ.getEntities(2) if face[1] not in own], recursive=True)
    occ.synchronize()
    return {face: name for face, name in names.items() if face in own}


def _mesh_model(names: dict[int, str], layout: PadLayout, refinement: float) -> SolidMesh:
    scale, field = layout.radius * MM / refinement, gmsh.model.mesh.field
    gmsh.option.setNumber("Mesh.MeshSizeMax", _LARGEST * scale)
    gmsh.option.setNumber("Mesh.MeshSizeMin", _SMALLEST * scale)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", max(_PER_CIRCLE * refinement, 6))
    on_bands = field.add("Constant")
    field.setNumber(on_bands, "VIn", _AT_BAND * scale)
    field.setNumbers(on_bands, "SurfacesList", [f for f, name in names.items() if name == "band"])
    field.setAsBackgroundMesh(on_bands)
    return mesh_gmsh_model(names)


def tag_of_colour(red: int, green: int, blue: int) -> str | None:
    """Return the tag of a nearly pure colour, whose components run from 0 to 255."""
    parts = tuple(1 if part > 190 else 0 if part < 65 else None for part in (red, green, blue))
    return next((tag for tag, colour in COLOURS.items() if colour == parts), None)


def named_faces(text: str) -> dict[int, str]:
    """Return the tag of each face whose name has one, by the number of its entity."""
    return {int(face): tag for face, name in _FACE.findall(text) if (tag := tag_of_name(name))}


def with_names(text: str, names: Sequence[str]) -> str:
    """Name the faces, given in the order of the file's one shell."""
    (shell,) = re.findall(rf"CLOSED_SHELL\s*\(({_BODY})", text)
    by_number = dict(zip(re.findall(r"#(\d+)", shell), names, strict=True))
    return _FACE.sub(lambda face: f"#{face[1]} = ADVANCED_FACE('{by_number[face[1]]}'", text)


def without_body_colours(text: str) -> str:
    """Remove the colour of every solid and shell, which would otherwise pass to all its faces."""
    faces = {face for face, _ in _FACE.findall(text)}
    return _STYLED.sub(lambda item: item[0] if item[3] in faces else f"{item[1]}(){item[2]}", text)


def with_colours(text: str, tags: Mapping[int, str]) -> str:
    """Return STEP text in which these faces have their tags' colours, and nothing else has any."""
    text = re.sub(rf"#\d+\s*=\s*(?:{_STYLE})\s*\({_BODY}", "", text)
    last, lines = max(map(int, re.findall(r"#(\d+)\s*=", text))), list[str]()

    def entity(body: str) -> str:
        lines.append(f"#{last + len(lines) + 1} = {body};\n")
        return f"#{last + len(lines)}"

    styles = {}
    for tag, (red, green, blue) in COLOURS.items():
        style = entity(f"COLOUR_RGB('{tag}',{red}.,{green}.,{blue}.)")
        for wrapper in (
            "FILL_AREA_STYLE_COLOUR('',{})",
            "FILL_AREA_STYLE('',({}))",
            "SURFACE_STYLE_FILL_AREA({})",
            "SURFACE_SIDE_STYLE('',({}))",
            "SURFACE_STYLE_USAGE(.BOTH.,{})",
            "PRESENTATION_STYLE_ASSIGNMENT(({}))",
        ):
            style = entity(wrapper.format(style))
        styles[tag] = style
    items = [entity(f"STYLED_ITEM('color',({styles[tag]}),#{face})") for face, tag in tags.items()]
    context = re.search(r"(#\d+)\s*=\s*\(\s*GEOMETRIC_REPRESENTATION_CONTEXT\s*\(\s*3", text)
    listed = f"('',({','.join(items)}),{context[1] if context else '$'})"
    entity("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION" + listed)
    data, mark, end = text.rpartition("ENDSEC")
    return data + "".join(lines) + mark + end
