"""A solved film's pressure and thickness on the journal's surface."""

import numpy as np
import pandas as pd

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.checks import journal_of, resolve_rows
from hydrospindle.analysis.points import SolvedPoints
from hydrospindle.model.film_mesh import FilmField
from hydrospindle.model.status import Status
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution


def film_fields(model: BearingModel, rows: pd.DataFrame) -> dict[int, FilmField]:
    """Return the field of each of these solved rows, by its number, if it can be solved again."""
    return {
        int(row["row"]): film_field(journal_of(model.bore, row), solution)
        for row, solution in resolve_rows(model.bore, rows)
        if solution is not None
    }


def field_table(model: BearingModel, results: SolvedPoints) -> pd.DataFrame:
    """Return a row for each node of each point's film, or one row for a point without an answer."""
    fields = film_fields(model, results.solved)
    parts = []
    for row, status, warnings in results.rows[["row", "status", "warnings"]].to_numpy():
        point = {"row": row, "status": status, "warnings": warnings}
        if field := fields.get(row):
            values = {"phi_deg": field.values["phi_deg"] % 360, "z": field.points[:, 2]}
            parts.append(pd.DataFrame(point | field.values | values))
        else:
            reason = Status.NOT_CONVERGED.value if status == Status.OK else status
            parts.append(pd.DataFrame([point | {"status": reason}]))
    columns = ["row", "status", "warnings", "phi_deg", "z", "pressure", "gap", "cavity", "fill"]
    return pd.concat(parts, ignore_index=True).reindex(columns=columns)


def film_field(journal: Journal, solution: FilmSolution) -> FilmField:
    """Return a solution's first instant as nine-node quadrilaterals on the journal's surface."""
    state, film, space = solution.states[0], journal.film, journal.film.space
    phi, z = film.bearing.angle_and_z(space.nodes)
    radius = film.surface.radius_at(z)
    thickness = journal.gap_at(phi, z, solution)
    inside_recess = np.ones(len(z), dtype=bool)
    inside_recess[space.cells[space.recess == 0]] = False
    # The gap function holds on the lands; over a recess, the field shows that of its rim.
    for recess in range(1, film.bearing.layout.recess_count + 1):
        nodes = np.unique(space.cells[space.recess == recess])
        thickness[nodes[inside_recess[nodes]]] = thickness[nodes[~inside_recess[nodes]]].mean()
    pressure = space.to_nodes @ state.pressure
    if film.bearing.cavitation != "none":
        pressure = np.maximum(pressure, film.bearing.cavitation_pressure)
    fields = {
        "pressure": pressure,
        "cavity": space.to_nodes @ state.ruptured.astype(float),
        "fill": np.clip(1 - space.to_nodes @ state.void_thickness / thickness, 0, 1),
        "gap": thickness,
        "phi_deg": np.degrees(phi),
    }
    points = np.column_stack([radius * np.cos(phi), radius * np.sin(phi), z])
    return FilmField(points, space.cells, space.recess, fields)
