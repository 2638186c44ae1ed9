"""A bearing from a requirement: its shape by the monograph's rules, its pressure by our solver."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from hydrospindle.design.rules import ECCENTRICITY
from hydrospindle.design.sized_study import USUAL_SUPPLY, Design, Requirement, study_text
from hydrospindle.model.status import Status
from hydrospindle.pipeline.in_process import InProcess
from hydrospindle.postprocess.points import softest
from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import StudyFile

_LENGTH_RATIOS = (0.8, 1.0, 1.2, 1.4)
_MOST_SUPPLY = 12e6
# Beyond this rise of the oil's temperature, a wider gap is tried.
_WARM = 15.0
# The sizing's mesh is coarse, and the sleeve takes some stiffness.
_SPARE, _FOR_A_SLEEVE = 1.03, 1.1


class SizingError(Exception):
    """No bearing within the rules meets the requirement; the text names the flag to change."""


def size_bearing(wanted: Requirement, name: str, tell: Callable[[str], None]) -> str:
    """The text of a study that meets the requirement."""
    work, note = InProcess(Path("results").absolute()), ""
    if wanted.adjustable:
        try:
            _parsed(Design(wanted, 1.0, 50, sleeve=True))
        except StudyError as error:
            raise SizingError(
                f"--diameter: no sleeve fits by rule ({error.problems[0].cause}); add --fixed"
            ) from None
    narrowest = 30 if wanted.diameter <= 0.06 else 40 if wanted.diameter <= 0.12 else 50
    tried = [_shortest(work, wanted, narrowest if wanted.adjustable else 30)]
    while not tried[-1].rise <= _WARM and tried[-1].clearance < 50:
        tell(f"Too warm or too weak at {tried[-1].clearance} um; trying a wider gap ...")
        tried.append(_shortest(work, wanted, tried[-1].clearance + 10))
    design = next((each for each in reversed(tried) if _meets(each)), tried[0])
    if wanted.adjustable and _meets(design):
        tell("Solving the sleeve, to see what it takes of the stiffness ...")
        design = _pressurised(work, replace(design, sleeve=True), _SPARE)
    if math.isinf(design.rise):
        raise SizingError(
            "--speed: the oil overheats at every gap; take a thinner --oil or a smaller --diameter"
        )
    if not _meets(design):
        flag = "--stiffness" if design.eccentricity <= ECCENTRICITY else "--load"
        raise SizingError(
            f"{flag}: is out of reach of this journal, even at {_MOST_SUPPLY / 1e6:g} MPa and the"
            " greatest length; take a larger --diameter"
        )
    if design.rise > _WARM:
        note = f"# The oil warms by {design.rise:.0f} K at top speed: consider a thinner one.\n"
        tell(note[2:-1])
    return study_text(design, name, note)


def _shortest(work: InProcess, wanted: Requirement, clearance: int) -> Design:
    spare = _SPARE * (_FOR_A_SLEEVE if wanted.adjustable else 1)
    for ratio in _LENGTH_RATIOS:
        design = _pressurised(work, Design(wanted, ratio, clearance), spare)
        if _meets(design) and design.pressure <= USUAL_SUPPLY:
            break
        if math.isinf(design.rise):
            break  # a longer one is hotter still
    return design


def _meets(design: Design, spare: float = 1.0) -> bool:
    stiff = design.stiffness >= spare * design.wanted.stiffness
    return stiff and spare * design.eccentricity <= ECCENTRICITY


def _pressurised(work: InProcess, design: Design, spare: float) -> Design:
    """With the supply raised until it meets the requirement, or can go no higher."""
    while True:
        rows = work.points(_parsed(design), "front")
        rows = rows[np.isclose(rows["closure"], design.closure / 1e6, atol=1e-12)]
        design = replace(
            design,
            stiffness=softest(rows, "k").min(skipna=False),
            eccentricity=np.hypot(rows["x"], rows["y"]).max(skipna=False)
            * 1e6
            / (design.clearance - design.closure),
            rise=math.inf
            if (rows["status"] == Status.OVERHEATED).any()
            else rows["temperature_rise"].max(),
        )
        if _meets(design, spare) or design.pressure >= _MOST_SUPPLY:
            return design
        short = max(design.wanted.stiffness / design.stiffness, design.eccentricity / ECCENTRICITY)
        factor = min(spare * short, 1.5) if design.stiffness > 0 else 1.5
        design = replace(
            design,
            pressure=min(1e5 * math.ceil(factor * design.pressure / 1e5 + 1e-6), _MOST_SUPPLY),
        )


def _parsed(design: Design) -> StudyFile:
    return StudyFile.read(
        Path("sizing"), study_text(design, "sizing", "accuracy: draft\n", brief=True)
    )
