"""Write a static site of finished results, which any web server can serve."""

import json
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path, PurePosixPath

from hydrospindle.postprocess.report.blocks import fill
from hydrospindle.postprocess.report.comparison import render_comparison
from hydrospindle.results.checksums import file_checksum
from hydrospindle.results.files import COMPARISON, INPUTS, MEANINGS, PROVENANCE, STUDY_COPY
from hydrospindle.results.provenance import FORMAT, Provenance, read_provenance

# This file lists what was written, so that publishing again replaces that and nothing else.
_MANIFEST = "site.json"


class SiteError(Exception):
    """The site cannot be written; the text says why."""


def publish(results: Path, site: Path) -> tuple[list[str], dict[str, str]]:
    """Write the site. Return the names of its studies, and the reason for each one left out."""
    if not results.is_dir():
        raise SiteError(f"{results}: is not a folder of results; run a study first")
    is_one_study = (results / STUDY_COPY).exists() or (results / PROVENANCE).exists()
    folders = [results.resolve()] if is_one_study else sorted(results.glob("[!.]*/"))
    signs = ("work", "bearings", "thrust_bearings", PROVENANCE)
    folders = [folder for folder in folders if any((folder / sign).exists() for sign in signs)]
    if any(site.resolve().is_relative_to(folder.resolve()) for folder in folders):
        raise SiteError(f"{site}: --out: lies among a study's results; name another folder")
    earlier, records, left_out = _written_before(site), [], {}
    site.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".publishing-", dir=site.parent) as temporary:
        draft = Path(temporary)
        for folder in folders:
            try:
                records.append(_copy_study(folder, draft / folder.name))
            except ValueError as error:
                left_out[folder.name] = str(error)
                shutil.rmtree(draft / folder.name, ignore_errors=True)
        if not records:
            causes = [f"{results / name}: {cause}" for name, cause in left_out.items()]
            raise SiteError("\n".join([*causes, f"{results}: holds no finished study"]))
        names = [record.name for record in records]
        pages = {"index.html": fill("site.html", record=None, records=records, left_out=left_out)}
        if len(names) > 1:
            pages[COMPARISON] = render_comparison(draft, names)
        for name, page in pages.items():
            (draft / name).write_text(page, encoding="utf-8")
        _move_in(draft, site, earlier)
    return names, left_out


def _copy_study(folder: Path, to: Path) -> Provenance:
    """Copy a study's files and write their index, or raise a ValueError that says why not."""
    record = read_provenance(folder)
    if record.name != folder.name:
        raise ValueError(f"its folder has been renamed from '{record.name}'")
    groups: dict[str, list[dict[str, object]]] = {}
    listed = record.results | {PROVENANCE: ""} | record.inputs
    for name, digest in listed.items():
        path = PurePosixPath(name)
        if path.is_absolute() or ".." in path.parts:
            raise ValueError(f"its {PROVENANCE} names a file outside its folder")
        # Fields are large, and of no use in a browser.
        if path.suffix == ".vtu" and name in record.results:
            continue
        if not (folder / name).is_file():
            raise ValueError(f"{name} is gone; run the study again")
        (to / name).parent.mkdir(parents=True, exist_ok=True)
        if file_checksum(shutil.copyfile(folder / name, to / name)) != digest and digest:
            raise ValueError(f"{name} has changed since its run; run the study again")
        if not name.endswith(".columns.csv") or name in record.inputs:
            columns = str(path.with_suffix(".columns.csv"))
            entry: dict[str, object] = {
                "path": name,
                "name": name.removeprefix(f"{INPUTS}/") if name in record.inputs else path.name,
                "columns": columns if path.suffix == ".csv" and columns in listed else None,
                "meaning": "" if INPUTS in path.parts else MEANINGS.get(path.name, ""),
                "size": (to / name).stat().st_size,
            }
            groups.setdefault(_heading(path, name in record.inputs), []).append(entry)
    first = {heading: groups.pop(heading) for heading in ("Whole study", "Inputs")}
    page = fill("site.html", record=record, groups=first | groups)
    (to / "index.html").write_text(page, encoding="utf-8")
    return record


def _heading(path: PurePosixPath, is_input: bool) -> str:
    if is_input or len(path.parts) == 1:
        return "Inputs" if is_input else "Whole study"
    kind, *rest = path.parent.parts
    title = " ".join([kind.removesuffix("s").replace("_", " ").capitalize(), *rest[:1]])
    return f"{title}: files for ROSS" if rest[1:] == ["ross"] else title


def _written_before(site: Path) -> set[str]:
    """Return the files of the site that an earlier `publish` wrote."""
    if site.exists() and not site.is_dir():
        raise SiteError(f"{site}: --out: is a file, not a folder")
    with suppress(OSError, ValueError, KeyError, TypeError):
        names = json.loads((site / _MANIFEST).read_bytes())["files"]
        return {n for n in names if (site / n).resolve().is_relative_to(site.resolve())} | {
            _MANIFEST
        }
    return set()


def _move_in(draft: Path, site: Path, earlier: set[str]) -> None:
    """Move the finished draft into the site, and remove the earlier files that it lacks."""

    def write_manifest(names: set[str]) -> None:
        (draft / _MANIFEST).write_text(json.dumps({"format": FORMAT, "files": sorted(names)}))
        shutil.move(draft / _MANIFEST, site / _MANIFEST)

    files = {path.relative_to(draft).as_posix() for path in draft.rglob("*") if path.is_file()}
    for name in sorted({*files, _MANIFEST} - earlier):
        if (site / name).exists():
            raise SiteError(
                f"{site / name}: was not written by publish, and is kept; name another --out"
            )
    site.mkdir(exist_ok=True)
    write_manifest(files | earlier)
    for name in sorted(files, key=lambda name: name == "index.html"):
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(draft / name, site / name)
    for name in earlier - files - {_MANIFEST}:
        (site / name).unlink(missing_ok=True)
        for folder in PurePosixPath(name).parents[:-1]:
            with suppress(OSError):
                (site / folder).rmdir()
    write_manifest(files)
