"""Several tables in one file, as a batch passes them on; and several batches as results."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from hydrospindle.results.table import Column, write_table


def write_batch(sets: Iterable[Mapping[str, pd.DataFrame]], path: Path) -> None:
    """Write some sets of tables."""
    plain = [{name: table.to_dict("list") for name, table in each.items()} for each in sets]
    path.write_text(json.dumps(plain), encoding="utf-8")


def join_batches(
    batches: Sequence[Path],
    count: int,
    columns: Mapping[str, Sequence[Column]],
    tables: Mapping[str, Path],
) -> None:
    """Write each table, with the rows of all `count` sets."""
    sets = [each for batch in batches for each in json.loads(batch.read_bytes())]
    if len(sets) != count:
        raise ValueError(f"the batches hold {len(sets)} cases, not {count}")
    for name, path in tables.items():
        parts = [pd.DataFrame(each[name]) for each in sets if name in each]
        rows = pd.concat([part for part in parts if len(part)] or [pd.DataFrame()])
        write_table(rows.reset_index(drop=True), columns[name], path)
