"""Let a job write out of sight, and move its outputs into place once they are whole."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from hydrospindle.pipeline.faults import full_disk


@contextmanager
def staged(
    outputs: Mapping[str, Path], work: Path, inputs: Sequence[Path]
) -> Iterator[dict[str, Path]]:
    """Yield a draft for each output. Whatever is written beside a draft goes along with it."""
    before = _versions(inputs)
    with tempfile.TemporaryDirectory(
        prefix="staging-", dir=work, ignore_cleanup_errors=True
    ) as top:
        drafts = {name: Path(top, name, path.name) for name, path in outputs.items()}
        for draft in drafts.values():
            draft.parent.mkdir()
        try:
            yield drafts
        except Exception as error:
            # Libraries have many words for it, and the drafts' removal frees the room again.
            if full_disk(work):
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)) from error
            raise
        for file in filter(Path.is_file, Path(top).rglob("*")):
            with file.open("rb") as opened:
                os.fsync(opened.fileno())
        # A job can outlive a run that was killed, and must not overwrite the next run's work.
        if _versions(inputs) != before:
            raise RuntimeError("its inputs have changed while it ran")
        for name, draft in drafts.items():
            for written in draft.parent.iterdir():
                target = outputs[name].with_name(written.name)
                if written.is_dir():
                    shutil.rmtree(target, ignore_errors=True)
                written.replace(target)


def _versions(files: Sequence[Path]) -> list[int | None]:
    return [file.stat().st_mtime_ns if file.exists() else None for file in files]
