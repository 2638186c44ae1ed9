"""Write pressure and gap fields for ParaView."""

from pathlib import Path

from hydrospindle.jobs.film_files import read_gap
from hydrospindle.jobs.open_film import open_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.postprocess.film_field import film_field
from hydrospindle.postprocess.points import field_name
from hydrospindle.postprocess.revisit import journal_place, revisit
from hydrospindle.postprocess.tables import read_table


def run(bearing: Bearing, mesh: Path, gap: Path, sample: Path, fields: Path) -> None:
    """Write a file for each row of the sample."""
    film, gap_function = open_film(bearing, mesh), read_gap(gap)
    fields.mkdir(exist_ok=True)
    for row, turn in revisit(film, gap_function, read_table(sample)):
        closure = gap_function.closure_near(row["closure"])
        field = film_field(turn.states[0], gap_function, closure, journal_place(row))
        field.write(fields / field_name(int(row["row"])))
