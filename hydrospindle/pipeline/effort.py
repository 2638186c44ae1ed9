"""The memory and the time that a job is given, from the size of its work.

The figures are fitted to the `.tsv` files in the logs, with room for a slower machine.
"""

import math
from dataclasses import dataclass

from hydrospindle.model.bearing import Bearing

_SPARE_TIME, _LEAST_MINUTES = 8, 10
# The file of the default sleeve's mesh, which has 100,000 unknowns.
USUAL_MESH_BYTES = 2.4e6


@dataclass(frozen=True)
class Effort:
    """What a job is expected to need, beyond starting.

    Attributes:
        mesh: A sleeve's mesh, from the root of the results. Both figures then hold for the usual
            mesh, and grow with this one once it is there.
    """

    megabytes: float = 0.0
    seconds: float = 0.0
    mesh: str | None = None

    def mem_mb(self, size: float, attempt: int) -> int:
        """Twice as much on each further attempt. `size` is the mesh's, in usual ones."""
        return 100 * math.ceil((700 + self.megabytes * size**1.2) / 100) * 2 ** (attempt - 1)

    def minutes(self, size: float, attempt: int) -> int:
        """Likewise."""
        expected = math.ceil(_SPARE_TIME * self.seconds * size**1.6 / 60)
        return (_LEAST_MINUTES + expected) * 2 ** (attempt - 1)


def film_effort(
    bearing: Bearing, highest_order: int, refinement: float, journal_order: int, points: int
) -> Effort:
    """That of so many points by the full model, which any of them may need."""
    layout = bearing.layout
    around = max(highest_order / 18, layout.pads / 5, 1)
    size = around * max(layout.length / layout.diameter / 2, 1) * refinement**2
    instants = 1 + 4 * journal_order
    solves = instants * (5 if bearing.oil.heating else 1) * (3 if bearing.oil.bulk_modulus else 1)
    # A film with a cavity is checked on a mesh with 2.6 times the elements.
    size *= 1 if bearing.cavitation == "none" else 2
    return Effort(size * (100 + 10 * instants) + points / 100, 0.1 * size**1.5 * solves * points)


def table_effort(rows: int) -> Effort:
    """That of handling a table of points."""
    return Effort(rows / 150, rows / 5000)
