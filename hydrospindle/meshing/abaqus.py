"""Read the nodes, tetrahedra, sets and surfaces of an Abaqus or CalculiX input deck.

meshio's reader keeps only the last block of a set, stops at a comment, and knows no instances or
surfaces. Any of these would change the sleeve without a word.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import meshio
import numpy as np
from scipy.spatial.transform import Rotation

from hydrospindle.meshing.companions import deck_text, included_file
from hydrospindle.meshing.own_checks import tag_of_name
from hydrospindle.meshing.tetrahedra import ModelError

# The instance, which is empty outside any, and the number of a node or an element in it.
type _Label = tuple[str, int]
type _Sets = dict[tuple[str, str], list[_Label]]

_SHELL = r"(?:S|DS|CPS|CPE|M3D|SFM3D|R3D|STRI)"
_NODES_OF_TYPE = {r"[AD]?C3D4\D*": 4, r"[AD]?C3D10\D*": 10, rf"{_SHELL}3\D*": 3, rf"{_SHELL}65?": 6}
_CELL_TYPES = {4: "tetra", 10: "tetra10"}
_FACES = {"S1": (0, 1, 2), "S2": (0, 3, 1), "S3": (1, 3, 2), "S4": (2, 3, 0)}
# These make or move nodes and elements, so passing over them would give another mesh.
_UNSUPPORTED = {"SYSTEM", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT"}
# A line that starts like this continues the keyword line before it.
_CONTINUATION = re.compile(r"(?i)[a-z ]+=|generate$")
_LONGEST_RANGE = 10_000_000


@dataclass
class _Block:
    """A keyword with its parameters, its place for messages, and the cells of its data lines."""

    keyword: str
    parameters: dict[str, str]
    place: str
    rows: list[list[str]] = field(default_factory=list)

    def name(self, parameter: str) -> str:
        """Return a parameter in capitals, as names are not case-sensitive; empty if absent."""
        return self.parameters.get(parameter, "").upper()

    def error(self, cause: object) -> ModelError:
        """Return an error that names this block."""
        return ModelError(f"*{self.keyword} on {self.place}: {cause}")


def read_abaqus(path: Path) -> meshio.Mesh:
    """Return the deck's mesh as assembled, with its node sets and its named sets of triangles.

    Raises:
        ModelError: If the deck is faulty, or builds its mesh in a way that is not read.
    """
    blocks: list[_Block] = []
    _read_blocks([path], blocks)
    deck = _Deck()
    for block, instance in _assemble(blocks):
        try:
            deck.add(block, instance)
        except ValueError as error:
            raise block.error(error) from None
    return deck.mesh()


def _read_blocks(chain: list[Path], blocks: list[_Block]) -> None:
    """Append the blocks of the last file of a chain of includes, and of those that it includes."""
    lines = (
        (number, line.strip())
        for number, line in enumerate(deck_text(chain[-1]).split("\n"), 1)
        if line.strip() and not line.lstrip().startswith("**")
    )
    pending = list(lines)[::-1]
    while pending:
        number, line = pending.pop()
        if not line.startswith("*"):
            if blocks:
                blocks[-1].rows.append([cell.strip(' \t"') for cell in line.rstrip(",").split(",")])
            continue
        while line.endswith(",") and pending and _CONTINUATION.match(pending[-1][1]):
            line += pending.pop()[1]
        keyword, *rest = line[1:].split(",")
        pairs = (each.partition("=") for each in rest)
        block = _Block(
            "".join(keyword.split()).upper(),
            {key.strip().upper(): value.strip(' \t"') for key, _, value in pairs},
            f"line {number}" if len(chain) == 1 else f"line {number} of {chain[-1].name}",
        )
        if block.keyword != "INCLUDE":
            blocks.append(block)
        if block.keyword in ("INCLUDE", "NODE", "ELEMENT") and "INPUT" in block.parameters:
            included = included_file(block.parameters["INPUT"], chain[-1], chain[0])
            if included in chain:
                raise block.error(f"{included.name} includes itself")
            try:
                _read_blocks([*chain, included], blocks)
            except OSError as error:
                raise block.error(f"{included} cannot be read: {error.strerror}") from None


def _assemble(blocks: list[_Block]) -> Iterator[tuple[_Block, str]]:
    """Yield each block with its instance. A part's blocks come once for each of its instances."""
    parts: dict[str, list[_Block]] = {}
    has_instances = any(block.keyword == "INSTANCE" for block in blocks)
    part = placement = None
    for block in blocks:
        if block.keyword == "PART":
            part = parts.setdefault(block.name("NAME"), [])
        elif block.keyword == "ENDPART":
            part = None
        elif part is not None and has_instances:
            part.append(block)
        elif block.keyword == "INSTANCE":
            if block.name("PART") not in parts:
                raise block.error(f"there is no part named '{block.name('PART')}'")
            placement = block
            yield from ((each, block.name("NAME")) for each in parts[block.name("PART")])
        elif block.keyword == "ENDINSTANCE" and placement:
            yield placement, placement.name("NAME")
            placement = None
        else:
            yield block, placement.name("NAME") if placement else ""
    if placement:
        raise placement.error("it has no *End Instance; the file may be cut short")


class _Deck:
    """The nodes, elements, sets and surfaces that have been read so far."""

    def __init__(self) -> None:
        self.nodes: dict[_Label, list[float]] = {}
        self.elements: dict[_Label, list[_Label]] = {}
        self.node_sets: _Sets = {}
        self.element_sets: _Sets = {}
        self.surfaces: list[tuple[_Block, str]] = []

    def add(self, block: _Block, instance: str) -> None:
        """Take in one block. Those that say nothing about the mesh are passed over."""
        if block.keyword == "NODE":
            self._add_nodes(block, instance)
        elif block.keyword == "ELEMENT":
            self._add_elements(block, instance)
        elif block.keyword in ("NSET", "ELSET"):
            self._add_set(block, instance)
        elif block.keyword == "INSTANCE":
            self._place(block, instance)
        elif block.keyword == "SURFACE" and tag_of_name(block.name("NAME")):
            self.surfaces.append((block, instance))
        elif block.keyword in _UNSUPPORTED and (block.rows or block.parameters):
            raise ValueError("this keyword is not read; export every node and element in full")

    def _add_nodes(self, block: _Block, instance: str) -> None:
        if block.name("SYSTEM") not in ("", "R", "C"):
            raise ValueError("only rectangular and cylindrical coordinates are read")
        members = self.node_sets.setdefault((instance, block.name("NSET")), [])
        for number, *cells in block.rows:
            x, y, z = _numbers([*cells, "", "", ""][:3])
            if block.name("SYSTEM") == "C":
                x, y = x * np.cos(np.radians(y)), x * np.sin(np.radians(y))
            members.append((instance, _whole_number(number)))
            point = [x, y, z]
            if self.nodes.setdefault(members[-1], point) != point:
                raise ValueError(f"node {number} is defined twice, at different places")

    def _add_elements(self, block: _Block, instance: str) -> None:
        kind = block.name("TYPE")
        count = next((n for form, n in _NODES_OF_TYPE.items() if re.fullmatch(form, kind)), None)
        members = self.element_sets.setdefault((instance, block.name("ELSET")), [])
        if count is None:
            if re.match(r"[AD]?C3D|SC\d|CSS|$", kind):
                raise ValueError(f"the type '{kind}' is not read; use C3D10 or C3D4 alone")
            return
        labels: list[_Label] = []
        for row in block.rows:
            labels += [(instance, _whole_number(cell)) for cell in row]
            if len(labels) == count + 1:
                if self.elements.setdefault(labels[0], labels[1:]) != labels[1:]:
                    raise ValueError(f"element {labels[0][1]} is defined twice, with other nodes")
                members.append(labels[0])
                labels = []
        if labels:
            raise ValueError(f"element {labels[0][1]} does not have the {count} nodes of a {kind}")

    def _add_set(self, block: _Block, instance: str) -> None:
        sets = self.node_sets if block.keyword == "NSET" else self.element_sets
        owner = block.name("INSTANCE") or instance
        members = sets.setdefault((instance, block.name(block.keyword)), [])
        if block.keyword == "NSET" and block.name("ELSET"):
            for element in _members(self.element_sets, block.name("ELSET"), owner):
                members += self.elements.get(element, [])
        for row in block.rows:
            if "GENERATE" in block.parameters:
                first, last, step = map(_whole_number, [*filter(None, row), "1", "1"][:3])
                if not 0 <= last - first < _LONGEST_RANGE * step:
                    raise ValueError(f"'{', '.join(row)}' is not a range of numbers in the mesh")
                members += [(owner, number) for number in range(first, last + 1, step)]
            else:
                members += [each for cell in row if cell for each in _members(sets, cell, owner)]

    def _place(self, block: _Block, instance: str) -> None:
        """Move an instance: first its translation, then its rotation about an axis, in degrees."""
        labels = [label for label in self.nodes if label[0] == instance]
        points = np.reshape([self.nodes[label] for label in labels], (-1, 3))
        for values in map(_numbers, block.rows):
            if len(values) <= 3:
                points = points + np.pad(values, (0, 3 - len(values)))
            elif len(values) == 7 and values[:3] != values[3:6]:
                origin, axis = np.array(values[:3]), np.subtract(values[3:6], values[:3])
                turn = Rotation.from_rotvec(values[6] * axis / np.linalg.norm(axis), degrees=True)
                points = origin + turn.apply(points - origin)
            elif any(values[6:]) or len(values) != 7:
                raise ValueError("a data line is neither a translation nor a rotation")
        self.nodes.update(zip(labels, points.tolist(), strict=True))

    def _surface_triangles(self, block: _Block, instance: str) -> Iterator[list[_Label]]:
        """Yield the corners of a surface's triangles. One of nodes is added to the node sets."""
        kind = block.name("TYPE") or "ELEMENT"
        if kind not in ("ELEMENT", "NODE") or {"COMBINE", "CROP"} & block.parameters.keys():
            raise ValueError("only a surface that lists element faces or nodes is read")
        for name, face, *_ in ([*row, ""] for row in block.rows):
            if kind == "NODE":
                nodes = _members(self.node_sets, name, instance)
                self.node_sets.setdefault((instance, block.name("NAME")), []).extend(nodes)
                continue
            for label in _members(self.element_sets, name, instance):
                nodes = self.elements.get(label, [])
                if len(nodes) in (3, 6):
                    yield nodes[:3]
                elif nodes and face.upper() in ("", *_FACES):
                    # Without a face, it is all of an element's faces that lie outside.
                    for corners in [_FACES[face.upper()]] if face else _FACES.values():
                        yield [nodes[corner] for corner in corners]
                elif nodes:
                    raise ValueError(f"a tetrahedron has the faces S1 to S4, and no '{face}'")

    def mesh(self) -> meshio.Mesh:
        """Return what was read, with the nodes and the elements in the order of the deck."""
        index = {label: number for number, label in enumerate(self.nodes)}
        solids: dict[str, list[list[int]]] = {}
        for (_, number), nodes in self.elements.items():
            if missing := [label[1] for label in nodes if label not in index]:
                raise ModelError(f"element {number} uses node {missing[0]}, which is not defined")
            if len(nodes) in _CELL_TYPES:
                solids.setdefault(_CELL_TYPES[len(nodes)], []).append([index[n] for n in nodes])
        named: list[tuple[str, list[_Label]]] = []
        for block, instance in self.surfaces:
            try:
                named += [(block.name("NAME"), t) for t in self._surface_triangles(block, instance)]
            except ValueError as error:
                raise block.error(error) from None
        for (_, name), members in self.element_sets.items():
            elements = (self.elements.get(label, []) for label in members)
            named += [(name, nodes[:3]) for nodes in elements if len(nodes) in (3, 6)]
        point_sets: dict[str, list[int]] = {}
        for (_, name), members in self.node_sets.items():
            point_sets.setdefault(name, []).extend(index[n] for n in members if n in index)
        triangles = np.array([[index[n] for n in corners] for _, corners in named], dtype=np.int64)
        names = np.array([name for name, _ in named])
        return meshio.Mesh(
            np.reshape(list(self.nodes.values()), (-1, 3)),
            [("triangle", triangles.reshape(-1, 3)), *solids.items()],
            point_sets=point_sets,
            cell_sets={n: [np.flatnonzero(names == n)] for n in dict.fromkeys(names.tolist())},
        )


def _members(sets: _Sets, cell: str, instance: str) -> list[_Label]:
    """Return what a cell names: a number or a set, either of which may follow 'instance.'."""
    prefix, _, rest = cell.upper().rpartition(".")
    for owner, name in ((instance, cell.upper()), (prefix.removeprefix("ASSEMBLY."), rest)):
        if name.isdecimal():
            return [(owner, int(name))]
        if name and (owner, name) in sets:
            return list(sets[owner, name])
    raise ValueError(f"'{cell[:40]}' is neither a number nor a set that was defined before")


def _whole_number(cell: str) -> int:
    if not cell.isdecimal():
        raise ValueError(f"'{cell[:40]}' is not a whole number")
    return int(cell)


def _numbers(cells: list[str]) -> list[float]:
    """Read numbers as Fortran does: an empty cell is zero, and an exponent may start with D."""
    return [float(cell.upper().replace("D", "E") or 0) for cell in cells]
