"""Fingerprint the code that a step runs, since Snakemake does not see what a job imports.

The fingerprint covers the step's own function, the helpers that it names, every module of ours
that those import, and the versions of the libraries that any of them imports. It is taken of the
syntax tree without docstrings, so a comment, a docstring or the layout changes nothing.
"""

import ast
import hashlib
import json
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from hydrospindle.pipeline.layout import PACKAGE
from hydrospindle.results.checksums import text_digest
from hydrospindle.results.provenance import Code
from hydrospindle.user_cache import user_cache
from hydrospindle.version import __version__

_STEPS = "hydrospindle.pipeline.steps."
# A kept outline holds only for this module and this Python.
_OWN_CODE = Path(__file__).read_bytes() + sys.version.encode()
# A module's templates have its name, as in page.py and page.html.
_TEMPLATES = (".html", ".css", ".js", ".yaml")
# The distributions behind an import, where they are not simply the one of the same name.
_DISTRIBUTIONS = {
    "basix": ("fenics-basix",),
    "dolfinx": ("fenics-dolfinx", "fenics-ffcx", "fenics-basix", "fenics-ufl"),
    "ufl": ("fenics-ufl",),
    "mpl_toolkits": ("matplotlib",),
    "PIL": ("pillow",),
    "pyvista": ("pyvista", "vtk"),
    "sksparse": ("scikit-sparse",),
    "yaml": ("pyyaml",),
}


@cache
def step_fingerprint(module: str, function: str) -> str:
    """Return a digest of all the code and libraries on which a step's result depends."""
    definitions, imports = _named_by(module, function)
    parts = [ast.dump(node) for node in definitions]
    parts += [_fingerprint(name) for name in sorted(_reached_from(imports))]
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]


def step_imports(module: str, function: str) -> set[str]:
    """Return our modules that a step reaches, and the top names of the libraries they import."""
    return _reached_from(_named_by(module, function)[1])


def library_versions(imported: Iterable[str]) -> dict[str, str]:
    """Return the installed version of each distribution behind these imports."""
    libraries = (name for name in imported if name.partition(".")[0] != PACKAGE.name)
    names = {each for name in libraries for each in _DISTRIBUTIONS.get(name, (name,))}
    return {name: _version(name) for name in sorted(names, key=str.lower)}


def package_digest() -> str:
    """Return a digest of all the package's code and templates, byte for byte."""
    files = [file for file in sorted(PACKAGE.rglob("*")) if file.suffix in (".py", *_TEMPLATES)]
    code = (file.read_bytes() for file in files if "_data" not in file.relative_to(PACKAGE).parts)
    return hashlib.sha256(b"".join(code)).hexdigest()[:16]


def _named_by(module: str, function: str) -> tuple[list[ast.stmt], set[str]]:
    """Return the definitions in `steps/` that a step names, and the imports that they use."""
    definitions, imports = [], set[str]()
    seen, waiting = set(), [(module, function)]
    while waiting:
        module, name = symbol = waiting.pop()
        if symbol in seen or (node := _top_level(module).get(name)) is None:
            continue
        seen.add(symbol)
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(_STEPS):
            waiting.append((node.module or "", name))
            continue
        imports.update(_resolved(_imports_in(node)))
        if not isinstance(node, ast.Import | ast.ImportFrom):
            definitions.append(node)
            waiting += [(module, each.id) for each in ast.walk(node) if isinstance(each, ast.Name)]
    return definitions, imports


@cache
def _top_level(module: str) -> dict[str, ast.stmt]:
    """Return the statement that binds each of a module's names, also under `if TYPE_CHECKING`."""
    bound: dict[str, ast.stmt] = {}
    for top in _tree(module).body:
        for node in top.body if isinstance(top, ast.If) else [top]:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names = [node.name]
            elif isinstance(node, ast.Import | ast.ImportFrom):
                names = [alias.asname or alias.name.partition(".")[0] for alias in node.names]
            else:
                used = (each for each in ast.walk(node) if isinstance(each, ast.Name))
                names = [each.id for each in used if isinstance(each.ctx, ast.Store)]
            bound |= dict.fromkeys(names, node)
    return bound


def _reached_from(imports: Iterable[str]) -> set[str]:
    found, waiting = set(), list(imports)
    while waiting:
        name = waiting.pop()
        if name not in found:
            found.add(name)
            waiting += _imported_by(name)
    return found


@cache
def _imported_by(module: str) -> tuple[str, ...]:
    if not _source(module):
        return ()
    parent = module.rpartition(".")[0]
    return (*_resolved(_outline(module).imports), *([parent] if parent != PACKAGE.name else []))


def _imports_in(node: ast.AST) -> Iterator[tuple[str, str]]:
    """Yield each import within a statement, as its module and the name that it takes from it."""
    if isinstance(node, ast.Import):
        yield from ((alias.name, "") for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield from ((node.module, alias.name) for alias in node.names)
    for block in _blocks(node):
        for statement in block:
            yield from _imports_in(statement)


def _resolved(imports: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Yield our modules and the libraries behind these imports, but not Python's own."""
    for module, name in imports:
        if name and _source(f"{module}.{name}"):
            yield f"{module}.{name}"
        elif _source(module):
            yield module
        elif (library := module.partition(".")[0]) not in sys.stdlib_module_names:
            yield library


class _Outline(NamedTuple):
    """The digest of a module's syntax tree, and its imports."""

    digest: str
    imports: list[tuple[str, str]]


@cache
def _outline(module: str) -> _Outline:
    """Return a module's outline. Parsing them all takes a second, so the user's cache keeps it."""
    source = _source(module)
    assert source is not None
    key = hashlib.sha256(source.read_bytes() + _OWN_CODE).hexdigest()
    kept = user_cache("code") / f"{key}.json"
    with suppress(OSError, ValueError):
        return _Outline(*json.loads(kept.read_bytes()))
    tree = _tree(module)
    outline = _Outline(text_digest(ast.dump(tree)), list(_imports_in(tree)))
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps(outline), encoding="utf-8")
    return outline


@cache
def _fingerprint(name: str) -> str:
    source = _source(name)
    if source is None:
        return str(library_versions([name]))
    templates = filter(Path.is_file, (source.with_suffix(suffix) for suffix in _TEMPLATES))
    content = [_outline(name).digest.encode(), *(file.read_bytes() for file in templates)]
    return hashlib.sha256(b"".join(content)).hexdigest()


@cache
def _tree(module: str) -> ast.Module:
    source = _source(module)
    tree = ast.parse(source.read_bytes() if source else "")
    _remove_docstrings(tree)
    return tree


def _remove_docstrings(node: ast.AST) -> None:
    for block in _blocks(node):
        block[:] = [
            statement
            for statement in block
            if not (isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant))
        ]
        for statement in block:
            _remove_docstrings(statement)


def _blocks(node: ast.AST) -> list[list[ast.AST]]:
    """Return the lists of statements directly inside a statement."""
    blocks = (getattr(node, name, None) for name in ("body", "orelse", "finalbody", "handlers"))
    return [block for block in (*blocks, getattr(node, "cases", None)) if isinstance(block, list)]


@cache
def _source(module: str) -> Path | None:
    top, *parts = module.split(".")
    if top != PACKAGE.name:
        return None
    path = PACKAGE.joinpath(*parts)
    return next(filter(Path.is_file, (path / "__init__.py", path.with_suffix(".py"))), None)


@cache
def _version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "unknown"


def this_code() -> Code:
    """Return the version, the commit and the digest of the code that is running."""
    return Code(__version__, _commit(), package_digest())


def _commit() -> str | None:
    with suppress(OSError, ValueError, KeyError, subprocess.SubprocessError):
        if not (PACKAGE.parent / ".git").exists():
            # pip notes it when it installs from a git address.
            record = next(PACKAGE.parent.glob("hydrospindle-*.dist-info/direct_url.json"), None)
            return json.loads(record.read_bytes())["vcs_info"]["commit_id"] if record else None
        command = ["git", "--no-optional-locks", "-C", str(PACKAGE.parent)]
        commit, changed = (
            subprocess.run([*command, *asked], capture_output=True, text=True, check=True).stdout
            for asked in (["rev-parse", "HEAD"], ["status", "--porcelain", "--", PACKAGE.name])
        )
        return commit.strip() + ("+changed" if changed else "")
    return None
