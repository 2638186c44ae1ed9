"""provenance.json: what a study's results were made from, and the checksum of each."""

import json
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter

from hydrospindle import __version__
from hydrospindle.pipeline.code import package_digest
from hydrospindle.pipeline.digests import file_digest
from hydrospindle.pipeline.locations import PACKAGE
from hydrospindle.pipeline.outputs import PROVENANCE

# Of the folder of results and all its files.
FORMAT = 1


@dataclass(frozen=True)
class Failure:
    """A job or a figure that failed. `part` is its bearing's folder; empty for the study's own."""

    part: str
    rule: str
    cause: str


@dataclass(frozen=True)
class Code:
    """This program. `commit` is None where it is unknown, and ends in +changed after edits."""

    version: str
    commit: str | None
    digest: str


@dataclass(frozen=True)
class Provenance:
    """The file's content; docs/results.md describes it."""

    format: int
    name: str
    title: str | None
    extends: str | None
    finished: str
    hydrospindle: Code
    packages: dict[str, str]
    failed: list[Failure]
    missing: list[str]
    inputs: dict[str, str]
    results: dict[str, str]


_RECORD = TypeAdapter(Provenance)


def write_provenance(record: Provenance, path: Path) -> None:
    """Write the file."""
    path.write_bytes(_RECORD.dump_json(record, indent=1))


def read_provenance(folder: Path) -> Provenance:
    """That of a study's folder. Raises ValueError, with the cause, if it has none to go by."""
    try:
        content = json.loads((folder / PROVENANCE).read_bytes())
        if (found := content["format"]) == FORMAT:
            return _RECORD.validate_python(content)
    except FileNotFoundError:
        raise ValueError(f"its run has not finished: there is no {PROVENANCE}") from None
    except (OSError, ValueError, KeyError, TypeError):
        raise ValueError(f"its {PROVENANCE} is damaged; run the study again") from None
    raise ValueError(f"its results are of format {found}, but this version reads format {FORMAT}")


def checksums(folder: Path, names: Iterable[str]) -> dict[str, str]:
    """Those of these files, and of the files in these folders, as far as they are there."""
    paths = (folder / name for name in names)
    files = (file for path in paths for file in (path, *sorted(path.rglob("*"))) if file.is_file())
    ours = (file for file in files if file.name != ".snakemake_timestamp")
    return {file.relative_to(folder).as_posix(): file_digest(file) for file in ours}


def this_code() -> Code:
    """The code that is running."""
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
        return commit.strip() + "+changed" * bool(changed)
    return None
