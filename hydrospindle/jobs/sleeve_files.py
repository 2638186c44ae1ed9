"""What a job that solves its own points needs in order to give them the sleeve's warnings."""

from dataclasses import dataclass
from pathlib import Path

from hydrospindle.postprocess.single_point import SleeveResults
from hydrospindle.results.table import read_table


@dataclass(frozen=True)
class SleeveFiles:
    """The path of a bearing's sleeve.csv, and the sleeve's yield strength in Pa."""

    table: Path
    yield_strength: float

    def load(self) -> SleeveResults:
        """Read the table."""
        return SleeveResults(read_table(self.table), self.yield_strength)
