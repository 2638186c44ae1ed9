"""Tables on disk, each with a file beside it that explains its columns."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd


class Column(NamedTuple):
    """One column of a table."""

    name: str
    unit: str
    meaning: str


def write_table(rows: pd.DataFrame, columns: Sequence[Column], path: Path) -> None:
    """Write NAME.csv with these columns, and NAME.columns.csv. What was not found stays empty."""
    table = rows.reindex(columns=[column.name for column in columns])
    numbers = table.select_dtypes("float").columns
    table[numbers] += 0.0  # no negative zeros
    table.to_csv(path, index=False, float_format="%.10g")
    pd.DataFrame(columns, columns=["column", "unit", "meaning"]).to_csv(
        path.with_suffix(".columns.csv"), index=False
    )


def read_table(path: Path) -> pd.DataFrame:
    """Read a table; a row without warnings gets an empty text."""
    table = pd.read_csv(
        path,
        dtype={"warnings": str},
        converters={"support": str, "source": str},
        float_precision="round_trip",
    )
    whole = table.select_dtypes("integer").columns
    return table.astype(dict.fromkeys(whole, float)).fillna({"warnings": ""})
