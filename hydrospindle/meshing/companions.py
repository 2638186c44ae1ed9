"""Find the other files that a mesh file names. Planning a run calls this, so it stays light."""

import os
import re
import xml.etree.ElementTree as ET
from contextlib import suppress
from pathlib import Path

# The INPUT parameter of *Include, *Node or *Element, which may stand on a continuation line.
_INPUT = re.compile(
    r"^[ \t]*\*[ \t]*(?:include|node|element)[ \t]*,(?:[^,\n]*,|\n)*?"
    r'\s*input\s*=[ \t]*"?([^",\n]+)',
    re.IGNORECASE | re.MULTILINE,
)


def files_read_with(path: Path) -> list[Path]:
    """Return the files that are read along with this mesh, each once and in a fixed order.

    These are the files that an Abaqus deck includes, at any depth, and the data files of an XDMF
    file. One that is missing or unreadable is left out here, and the mesh's reader reports it.
    """
    found = [path]
    if path.suffix.lower() == ".inp":
        for deck in found:
            for name in _INPUT.findall(deck_text(deck)):
                included = included_file(name, deck, path)
                if _is_readable(included) and included not in found:
                    found.append(included)
    elif path.suffix.lower() in (".xdmf", ".xmf"):
        with suppress(ET.ParseError, LookupError, ValueError):
            for item in ET.parse(path).iter("DataItem"):
                if item.get("Format") in ("HDF", "Binary"):
                    name = (item.text or "").strip().partition(":")[0]
                    found.append(Path(os.path.normpath(path.parent / name)))
    return [each for each in dict.fromkeys(found[1:]) if _is_readable(each)]


def deck_text(path: Path) -> str:
    """Return the text of an Abaqus deck. Only its comments and names can be other than ASCII."""
    return path.read_text(encoding="utf-8-sig", errors="surrogateescape")


def included_file(name: str, including: Path, main: Path) -> Path:
    """Return the file that a deck names: beside that deck, or else beside the main one."""
    name = name.strip().replace("\\", "/")
    beside, from_main = (Path(os.path.normpath(each.parent / name)) for each in (including, main))
    return beside if os.path.isfile(beside) else from_main  # noqa: PTH113 (it never raises)


def _is_readable(path: Path) -> bool:
    return os.access(path, os.R_OK) and path.is_file()
