"""Put the gap function together."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from hydrospindle.jobs.film_files import write_gap
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.layout import PadLayout
from hydrospindle.postprocess.sleeve import fit_sleeve_terms


def run(
    layout: PadLayout,
    clearance: float,
    first_pad_at: float,
    bore_errors: FormErrors,
    journal_errors: FormErrors,
    solution: Path | None,
    gap: Path,
) -> None:
    """Write gap.json, with the sleeve's shape fitted where there is a sleeve."""
    function = GapFunction(layout, clearance, first_pad_at, bore_errors, journal_errors)
    if solution is not None:
        function = replace(function, sleeve=fit_sleeve_terms(dict(np.load(solution))))
    for term in function.sleeve or ():
        print(f"closure {term.closure * 1e6:g} um: fitted within {term.max_fit_error * 1e6:.3f} um")
    write_gap(function, gap)
