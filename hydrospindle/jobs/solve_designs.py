"""Solve a batch of a search's designs."""

import json
from pathlib import Path

from hydrospindle.design.search.evaluation import evaluate
from hydrospindle.jobs.open_designs import Designs
from hydrospindle.jobs.progress import Progress
from hydrospindle.pipeline.in_process import InProcess


def run(
    designs: Designs,
    generation: int,
    proposals: Path,
    part: tuple[int, int],
    sources: list[Path],
    batch: Path,
) -> None:
    """Write a row for each of this part of the proposals."""
    work, rows = InProcess(designs.root.absolute()), []
    progress = Progress(batch.stem, part[1] - part[0], "designs")
    for places in json.loads(proposals.read_bytes())[slice(*part)]:
        found = evaluate(work, designs.study(places, sources), designs.results)
        rows.append({"round": generation, "places": places, **found})
        progress(1)
    batch.write_text(json.dumps(rows), encoding="utf-8")
