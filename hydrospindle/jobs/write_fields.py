"""Write pressure and gap fields for ParaView."""

from pathlib import Path

from hydrospindle.analysis.checks import journal_of, resolve_rows
from hydrospindle.analysis.fields import film_field
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.model.bearing import Bearing
from hydrospindle.results.points import field_name
from hydrospindle.results.table import read_table


def run(
    bearing: Bearing, mesh: Path, gap: Path, wall: Path | None, sample: Path, fields: Path
) -> None:
    """Write a file for each row of the sample. The log names any row that has none."""
    bore = open_bore(bearing, mesh, gap, wall)
    fields.mkdir(exist_ok=True)
    for row, turn in resolve_rows(bore, read_table(sample)):
        if turn is None:
            continue
        field = film_field(journal_of(bore, row), turn)
        field.write(fields / field_name(int(row["row"])))
