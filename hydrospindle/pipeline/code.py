"""Fingerprint the code that a job runs.

Snakemake does not see what a job imports. Reading the imports themselves means that no list
of files has to be kept up by hand.
"""

import ast
import hashlib
from functools import cache
from importlib import metadata
from pathlib import Path

from hydrospindle.pipeline.locations import PACKAGE

# The libraries whose version can change a result, by import name and by distribution name.
LIBRARIES = {
    "dolfinx": "fenics-dolfinx",
    "gmsh": "gmsh",
    "petsc4py": "petsc4py",
    "numpy": "numpy",
    "scipy": "scipy",
    "pandas": "pandas",
    "matplotlib": "matplotlib",
    "pyvista": "pyvista",
    "xlsxwriter": "xlsxwriter",
    "pymoo": "pymoo",
    "control": "control",
}
_TEMPLATES = (".html", ".css", ".js")


@cache
def code_digest(module: str) -> str:
    """A digest of a module, of all of ours that it imports, and of their libraries' versions."""
    digest = hashlib.sha256()
    for name in sorted(imported_by(module)):
        if name in LIBRARIES:
            digest.update(f"{name} {version_of(LIBRARIES[name])}".encode())
        elif source := _source(name):
            # A module's templates have its name, as in page.py and page.html.
            templates = (source.with_suffix(suffix) for suffix in _TEMPLATES)
            for file in (source, *filter(Path.is_file, templates)):
                digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def package_digest() -> str:
    """A digest of all the package's code and templates."""
    files = [f for f in sorted(PACKAGE.rglob("*")) if f.suffix in (".py", *_TEMPLATES)]
    code = (f.read_bytes() for f in files if "_data" not in f.relative_to(PACKAGE).parts)
    return hashlib.sha256(b"".join(code)).hexdigest()[:16]


def imported_by(module: str) -> set[str]:
    """The module, those of ours that it reaches, and the top names of the libraries they use."""
    found, waiting = set(), [module]
    while waiting:
        name = waiting.pop()
        if name not in found:
            found.add(name)
            waiting += _imports(name)
    return found


@cache
def version_of(distribution: str) -> str:
    """An installed distribution's version."""
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "unknown"


@cache
def _source(module: str) -> Path | None:
    top, *parts = module.split(".")
    path = PACKAGE.joinpath(*parts).with_suffix(".py")
    return path if top == PACKAGE.name and parts and path.is_file() else None


@cache
def _imports(module: str) -> tuple[str, ...]:
    source = _source(module)
    names = []
    for node in ast.walk(ast.parse(source.read_bytes() if source else "")):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return tuple(name if _source(name) else name.split(".")[0] for name in names)
