"""Put the gap function together."""

import json
from dataclasses import replace
from pathlib import Path

from pydantic import TypeAdapter

from hydrospindle.jobs.film_files import write_gap
from hydrospindle.jobs.stored import fetch
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.designs import Chuck
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.growth import Growth
from hydrospindle.model.lands import AdjustedLands, Lands
from hydrospindle.model.layout import PadLayout
from hydrospindle.results.sleeve import fit_sleeve_terms
from hydrospindle.solvers.sleeve.clamping import clamping_shapes


def run(
    layout: PadLayout,
    clearance: float,
    first_pad_at: float,
    bore_errors: FormErrors,
    journal_errors: FormErrors,
    growth: Growth | None,
    lands: Path | None,
    gap: Path,
    clamping: tuple[Chuck, Path] | None = None,
    measured: dict[str, Path] | None = None,
) -> None:
    """Write gap.json. `clamping` has the chuck and the condensed sleeve that it holds."""
    errors = {"bore": bore_errors, "journal": journal_errors}
    for part, path in (measured or {}).items():
        errors[part] += TypeAdapter(FormErrors).validate_python(
            json.loads(path.read_bytes())["errors"]
        )
    function = GapFunction(
        layout, clearance, first_pad_at, errors["bore"], errors["journal"], growth=growth
    )
    if lands is not None:
        function = replace(function, sleeve=fit_sleeve_terms(fetch(AdjustedLands, lands)))
    if clamping is not None:
        shapes = clamping_shapes(fetch(CondensedSleeve, clamping[1]), clamping[0])
        samples = Lands.of_layout(layout, whole=True)
        function = replace(function, clamping=samples.fit(samples.movement(shapes))[0])
    for term in function.sleeve or ():
        print(f"closure {term.closure * 1e6:g} um: fitted within {term.max_fit_error * 1e6:.3f} um")
    write_gap(function, gap)
