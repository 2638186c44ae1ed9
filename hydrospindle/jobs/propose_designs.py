"""Propose one round of a search's designs."""

import json
from pathlib import Path

from hydrospindle.design.search.criteria import Criterion
from hydrospindle.design.search.proposals import offspring, probes
from hydrospindle.jobs.open_designs import read_designs


def run(
    count: int, variables: int, seed: int, tried: list[Path], criteria: list[Criterion], batch: Path
) -> None:
    """Write each one's places."""
    places = (
        offspring(read_designs(tried), criteria, count, seed)
        if tried
        else probes(variables, count, seed)
    )
    batch.write_text(json.dumps(places.tolist()), encoding="utf-8")
