"""Names and colours of the faces in a STEP file, on its text: gmsh passes on only colours."""

import re
from collections.abc import Mapping, Sequence

COLOURS = {"bore": (0, 0, 1), "band": (1, 0, 0), "thread": (0, 1, 0)}
_BODY = r"(?:'[^']*'|[^';])*;"
_FACE = re.compile(r"#(\d+)\s*=\s*(?:ADVANCED_FACE|FACE_SURFACE)\s*\(\s*'((?:[^']|'')*)'")
_STYLED = re.compile(r"(STYLED_ITEM\s*\(\s*(?:'(?:[^']|'')*'|\$)\s*,\s*)\([^()]*\)(\s*,\s*#(\d+))")
_STYLE = r"(?:OVER_RIDING_)?STYLED_ITEM|MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION"


def tag_of_name(name: str) -> str | None:
    """Return the tag that a name starts with, as in Band_2 or bands."""
    match = re.match(rf"({'|'.join(COLOURS)})s?(?![a-z])", name.strip().lower())
    return match[1] if match else None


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


def painted(text: str, tags: Mapping[int, str]) -> str:
    """Give these faces the colours of their tags, in place of all other colours."""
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
