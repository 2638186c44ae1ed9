"""The files that the film's jobs pass on: its mesh, its gap function and its solved points."""

from pathlib import Path

import meshio
import numpy as np
import pandas as pd
from pydantic import TypeAdapter

from hydrospindle.model.film_mesh import FilmMesh
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.packing import unpack_rows

_GAP = TypeAdapter(GapFunction)


def write_film_mesh(mesh: FilmMesh, path: Path) -> None:
    """Write the unrolled mesh for ParaView and for later jobs."""
    points = np.column_stack([mesh.points, np.zeros(len(mesh.points))])
    cells = [("quad9", mesh.cells)]
    meshio.write_points_cells(path, points, cells, cell_data={"recess": [mesh.recess]})


def read_film_mesh(path: Path) -> FilmMesh:
    """Read what `write_film_mesh` wrote."""
    mesh = meshio.read(path)
    points = np.ascontiguousarray(mesh.points[:, :2])
    return FilmMesh(points, mesh.cells_dict["quad9"], mesh.cell_data["recess"][0])


def write_gap(gap: GapFunction, path: Path) -> None:
    """Write gap.json."""
    path.write_bytes(_GAP.dump_json(gap, indent=1))


def read_gap(path: Path) -> GapFunction:
    """Read gap.json."""
    return _GAP.validate_json(path.read_bytes())


def read_batches(paths: list[Path], solved: list[str], rows: str) -> pd.DataFrame:
    """The study's points as one numbered table: these packed rows of the batches so named."""
    by_digest = {path.stem.removeprefix("solve_film-"): path for path in paths}
    joined = pd.concat([pd.DataFrame(dict(np.load(by_digest[digest]))) for digest in solved])
    points = joined.iloc[unpack_rows(rows)].reset_index(drop=True)
    return pd.concat([points, pd.Series(points.index + 1, name="row")], axis=1)
