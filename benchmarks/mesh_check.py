"""Count how often the warning `coarse_mesh` misses a row whose error exceeds its accuracy's aim.

    ./run python -m benchmarks.mesh_check [BEARINGS]

Seeded random bearings are solved at each accuracy, and again on a much finer mesh.
"""

import sys
from itertools import count

import numpy as np
import pandas as pd

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.status import NoAnswerError
from hydrospindle.solvers import heat
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.mesh_error import quantities_of, relative_changes
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.solution import FilmSolution
from tests.helpers import make_film
from tests.solvers.test_random_bearings import random_bearing


def check_bearing(seed: int) -> list[dict]:
    """Return a row for each accuracy. Only plain bearings, whose meshes are small, get `fine`."""
    changed, speed, position = random_bearing(seed)
    changed["lubricant"]["heat_balance"] = False
    changed["points"] = {"speed": speed, "position": position}
    plain, rows = "recesses" in changed, []
    for accuracy in ACCURACIES if plain else ("draft", "normal"):
        section, film, gap = make_film(**changed, accuracy=accuracy)
        bore = Bore(film, gap)
        journal = bore.journal(0.0)
        solution = solve_point(journal, section.all_points[0])
        # Most random bearings have no cavity, so only some of those are kept.
        if not solution.conditions.speed or not (
            rows or solution.states[0].cavitated or seed % 4 == 0
        ):
            return []
        rows.append(
            {
                "seed": seed,
                "accuracy": accuracy,
                "model": changed["cavitation"] if solution.states[0].cavitated else "full film",
                "warned": bore.mesh_check.misses_aim(journal, solution),
                "figures": quantities_of(solution),
            }
        )
    finest = make_film(**changed | {"refinement": 5 if plain else 3})[1]
    exact = quantities_of(
        FilmSolution(solution.position, (journal.on_other_mesh(finest, solution, 0),))
    )
    for row in rows:
        error = np.max(
            relative_changes(row.pop("figures"), exact, journal.min_film(solution.position))
        )
        row["error_over_aim"] = error / ACCURACIES[row["accuracy"]].aim
    return rows


def main(wanted: int) -> None:
    """Print the counts of rows that miss their aim, with and without the warning."""
    # Starved films try the mesh hardest, so they are not refused as overheated.
    heat.RUNAWAY_RISE = np.inf
    found = []
    for seed in count(5000):
        try:
            found += [rows] if (rows := check_bearing(seed)) else []
        except NoAnswerError as error:
            print(f"seed {seed} has no answer on some mesh: {error}")
        if len(found) == wanted:
            break
    table = pd.DataFrame([row for rows in found for row in rows])
    off = table["error_over_aim"] > 1
    table = table.assign(rows=1, off=off, missed=off & ~table["warned"])
    table["needless"] = table["warned"] & ~off
    print(table.groupby("model")[["rows", "off", "missed", "needless"]].sum())
    print(table[off].to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 50)
