"""Run one job: check what it reads, let its step write out of sight, and record what it made."""

import argparse
import errno
import os
import shutil
import sys
import tempfile
import time
import traceback
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from hydrospindle.pipeline.jobs import Checksums, Job, Receipt, files_within
from hydrospindle.pipeline.layout import SHARED
from hydrospindle.pipeline.step import Files, tell_user
from hydrospindle.pipeline.steps import find_step
from hydrospindle.results.checksums import file_checksum, files_in
from hydrospindle.results.disk import full_disk, no_room
from hydrospindle.solvers import requested_ranks

# A failed job's log ends with this word and the cause, which the console and the report quote.
FAILED = "Failed: "


def main(arguments: Sequence[str]) -> None:
    """Run the job that a rule's shell command describes."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, help="the root of the results")
    parser.add_argument("settings", type=Path, help="the job's settings file")
    for flag in ("--input", "--output"):
        parser.add_argument(flag, action="append", default=[], metavar="NAME=PATH")
    parser.add_argument("--source", action="append", default=[], type=Path, help="a user's file")
    given = parser.parse_args(arguments)
    inputs = defaultdict(list)
    for name, path in _named_paths(given.input):
        inputs[name].append(path)
    files = Files(given.root, inputs, dict(_named_paths(given.output)), given.source)

    started = time.perf_counter()
    cache = _writable_cache(given.root / SHARED / "cache")
    try:
        job = run_job(given.settings, files)
    except Exception as error:
        _fail(error, given.root, cache)
    else:
        print(f"{job.step} finished in {time.perf_counter() - started:.1f} s")


def run_job(settings_file: Path, files: Files) -> Job:
    """Run the job in a settings file. Its outputs appear whole or not at all.

    A job that is told of other jobs' failures gets no receipt, so the next run repeats it.
    """
    job, settings = Job.read(settings_file)
    read = [settings_file, *(path for paths in files.named_inputs.values() for path in paths)]
    versions = _versions(read)
    inputs = _verified_inputs(job, files)
    own_settings = _relative(settings_file, files.root)
    inputs[own_settings] = file_checksum(settings_file)

    with _staging(files.named_outputs, files.root / job.folder / "work") as drafts:
        find_step(job.step).run(
            Files(files.root, files.named_inputs, drafts, files.sources), settings
        )
        if _mpi_rank() > 0:
            return job
        for source, (_, checksum) in zip(files.sources, job.sources, strict=True):
            if file_checksum(source) != checksum:
                raise ValueError(f"{source} has changed since the run began; run it again")
        # A job can outlive a run that was killed, and must not overwrite the next run's work.
        if _versions(read) != versions:
            raise RuntimeError("its inputs have changed while it ran")
        (files.root / job.receipt_file).unlink(missing_ok=True)
        outputs = _move_into_place(drafts, files.named_outputs, files.root)
    if not files.inputs("failures"):
        Receipt(job.digest, own_settings, inputs, outputs).write(files.root / job.receipt_file)
    return job


def _verified_inputs(job: Job, files: Files) -> dict[str, str]:
    """Return the checksums of the inputs, which must be as the jobs that it needs left them."""
    checksums, made = Checksums(files.root), dict[str, str]()
    for needed in job.needs:
        receipt = Receipt.read(files.root / needed.receipt_file)
        if receipt and (job.is_reusable or receipt.digest == needed.digest):
            made |= receipt.outputs
    named = (paths for name, paths in files.named_inputs.items() if name != "failures")
    verified: dict[str, str] = {}
    for path in (_relative(path, files.root) for paths in named for path in paths):
        recorded = {path: made[path]} if path in made else files_within(made, [path])
        is_empty_folder = (files.root / path).is_dir() and not files_in(files.root / path)
        if not (recorded or is_empty_folder) or checksums.changed(recorded):
            raise ValueError(f"{path} is not as this run made it; run the study again")
        verified |= recorded
    return verified


@contextmanager
def _staging(outputs: Mapping[str, Path], work: Path) -> Iterator[dict[str, Path]]:
    """Yield a draft's path for each output, in a folder that is removed afterwards."""
    work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(
        prefix="staging-", dir=work, ignore_cleanup_errors=True
    ) as top:
        try:
            yield {name: Path(top, path.name) for name, path in outputs.items()}
        except Exception as error:
            # Libraries have many words for a full disk, and removing the drafts makes room again.
            if full_disk(work):
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)) from error
            raise


def _move_into_place(
    drafts: Mapping[str, Path], outputs: Mapping[str, Path], root: Path
) -> dict[str, str]:
    """Replace the outputs by their drafts, and return the checksum of every file in them."""
    checksums = {}
    for name, draft in drafts.items():
        if not draft.exists():
            raise RuntimeError(f"the step has not written its output '{name}'")
        for file in files_in(draft):
            with file.open("rb") as opened:
                os.fsync(opened.fileno())
            final = outputs[name] / file.relative_to(draft)
            checksums[_relative(final, root)] = file_checksum(file)
    for name, draft in drafts.items():
        if draft.is_dir():
            shutil.rmtree(outputs[name], ignore_errors=True)
        outputs[name].parent.mkdir(parents=True, exist_ok=True)
        draft.replace(outputs[name])
    return checksums


def _fail(error: Exception, root: Path, cache: Path) -> None:
    """End the process, and all its MPI ranks, with the cause as the log's last line."""
    is_full = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
    if cause := full_disk(root, cache) or (no_room(root) if is_full else None):
        tell_user(cause)  # The log has no room either.
    else:
        traceback.print_exception(error)
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:500]
    if requested_ranks() > 1:
        from mpi4py import MPI

        # The other ranks would wait for this one for ever.
        print(FAILED + cause, file=sys.stderr, flush=True)
        MPI.COMM_WORLD.Abort(1)
    raise SystemExit(FAILED + cause)


def _mpi_rank() -> int:
    if requested_ranks() == 1:
        return 0
    from mpi4py import MPI

    return MPI.COMM_WORLD.rank


def _writable_cache(spare: Path) -> Path:
    """Return the libraries' cache folder, which is `spare` where the home cannot be written."""
    for variable, name in (("XDG_CONFIG_HOME", ".config"), ("XDG_CACHE_HOME", ".cache")):
        folder = Path(os.environ.get(variable) or os.path.expanduser(f"~/{name}"))  # noqa: PTH111
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        if not os.access(folder, os.W_OK):
            folder = spare.resolve()
            folder.mkdir(parents=True, exist_ok=True)
            os.environ[variable] = str(folder)
    return folder


def _named_paths(options: Iterable[str]) -> list[tuple[str, Path]]:
    return [(name, Path(path)) for name, _, path in (each.partition("=") for each in options)]


def _relative(path: Path, root: Path) -> str:
    return path.relative_to(root).as_posix()


def _versions(paths: Iterable[Path]) -> list[int | None]:
    return [path.stat().st_mtime_ns if path.exists() else None for path in paths]
