"""Size a bearing from a requirement: its shape by the design rules, the rest by solving it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hydrospindle.analysis.bearing import build_film
from hydrospindle.analysis.build import Store
from hydrospindle.analysis.restrictors import restrictor_table
from hydrospindle.analysis.study import StudySolver
from hydrospindle.design.rules import ECCENTRICITY
from hydrospindle.design.sized_study import (
    COSTLY_RESTRICTORS,
    LEAST_SUPPLY,
    PROPOSED_RESTRICTORS,
    USUAL_RESTRICTOR,
    USUAL_SUPPLY,
    Candidate,
    Requirement,
    study_text,
)
from hydrospindle.model.restrictors import RESTRICTOR_KINDS
from hydrospindle.model.status import MILD, WARNING_SEPARATOR, Status, Warn
from hydrospindle.results.points import softest
from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import StudyFile
from hydrospindle.study.specs import film_spec

_LENGTH_RATIOS = (0.8, 1.0, 1.2, 1.4)
_CLEARANCES = (15, 20, 25, 30, 40, 50)  # µm
# The working clearance is no less than this, in µm, nor than a 4000th of the diameter.
_NARROWEST = 15
_MOST_SUPPLY = 12e6
# The rise of the oil's temperature that a design should stay under, in K.
_WARM = 15.0
# The sizing's mesh is coarse, and the sleeve takes some stiffness.
_SPARE, _FOR_A_SLEEVE = 1.03, 1.1
# Keeps the restrictors practical when a sleeve or a finer mesh changes the flow.
_RESTRICTOR_MARGIN = 1.3
# Each departure from usual practice has to save a third of the power.
_DEPARTURE = 1.5
# A bearing with one of these warnings would not work as calculated.
_UNFIT = {
    Warn.NEGATIVE_STIFFNESS,
    Warn.NEGATIVE_DAMPING,
    Warn.STARVED_RECESS,
    Warn.ORIFICE_FLOW,
    Warn.SLEEVE_YIELDS,
}


class SizingError(Exception):
    """No bearing within the rules meets the requirement; the text names the flag to change."""


class _Choice(NamedTuple):
    """These are chosen on their merits. The length and the supply pressure follow from them."""

    clearance: int
    grooves: bool
    restrictor: str


def size_bearing(
    wanted: Requirement, name: str, announce: Callable[[str], None], store: Store | None = None
) -> str:
    """Return the text of a study that meets the requirement, and `announce` the progress.

    Raises:
        SizingError: If no bearing that can be built meets it.
    """
    store = store or Store()
    if wanted.adjustable:
        _check_sleeve_fits(Candidate(wanted, 1.0, _usual_clearance(wanted), sleeve=True))
    announce("Comparing clearances, grooves and restrictors ...")
    design = _best_design(store, wanted)
    if wanted.adjustable and _shortfall(design) <= 1:
        announce("Solving the sleeve, to find how much stiffness it costs ...")
        _check_sleeve_fits(design := replace(design, sleeve=True))
        design = _raise_pressure(store, design, _SPARE, _MOST_SUPPLY)
        design = _with_restrictors_judged(design, 1.0)
    _check_design(design)
    notes = [f"It takes up to {6e4 * design.flow:.3g} L/min and {design.power / 1e3:.3g} kW."]
    if design.rise > _WARM:
        notes.append(f"The oil warms by {design.rise:.0f} K at top speed: consider a thinner one.")
    if serious := sorted(design.warnings - set(MILD)):
        notes.append(f"Its report will explain these warnings: {', '.join(serious)}.")
    for note in notes:
        announce(note)
    return study_text(design, name, "".join(f"# {note}\n" for note in notes))


def _check_sleeve_fits(design: Candidate) -> None:
    try:
        _load(design)
    except StudyError as error:
        raise SizingError(
            f"--diameter: no sleeve fits by rule ({error.problems[0].cause}); add --fixed"
        ) from None


def _check_design(design: Candidate) -> None:
    """Raise SizingError unless the design meets the requirement and can be built."""
    if math.isinf(design.rise):
        advice = "take a thinner --oil or a smaller --diameter"
        raise SizingError(f"--speed: the oil overheats at every clearance; {advice}")
    if _shortfall(design) > 1:
        flag = "--stiffness" if design.eccentricity <= ECCENTRICITY else "--load"
        raise SizingError(
            f"{flag}: is out of reach of this journal, even at {_MOST_SUPPLY / 1e6:g} MPa and the"
            " greatest length; take a larger --diameter"
        )
    if design.impractical:
        raise SizingError("--oil: no restrictor suits the flow; take another")
    if Warn.SLEEVE_YIELDS in design.warnings:
        raise SizingError("--diameter: a sleeve this small would yield as it closes; add --fixed")
    if unfit := sorted(design.warnings & _UNFIT):
        raise SizingError(
            f"--speed: the best bearing found still has the warning {unfit[0]}; take a thinner"
            " --oil or a smaller --diameter"
        )


def _usual_clearance(wanted: Requirement) -> int:
    """Return the narrowest clearance of usual practice, in µm. A sleeve needs room to close."""
    if not wanted.adjustable or wanted.diameter <= 0.06:
        return 30
    return 40 if wanted.diameter <= 0.12 else 50


def _best_design(store: Store, wanted: Requirement) -> Candidate:
    """Start from usual practice, and change one choice at a time while that gives a better one."""

    @cache
    def sized(choice: _Choice) -> Candidate:
        return _shortest(store, Candidate(wanted, _LENGTH_RATIOS[0], *choice))

    best = _Choice(_usual_clearance(wanted), wanted.adjustable, USUAL_RESTRICTOR)
    while True:
        rank = _rank(sized(best))
        better = (each for each in _neighbours(best, wanted) if _rank(sized(each)) < rank)
        if (choice := next(better, None)) is None:
            return sized(best)
        best = choice


def _neighbours(choice: _Choice, wanted: Requirement) -> Iterator[_Choice]:
    """Yield the choices that differ from this one in at most one respect."""
    for restrictor in PROPOSED_RESTRICTORS:
        if not (wanted.adjustable and restrictor in COSTLY_RESTRICTORS):
            yield choice._replace(restrictor=restrictor)
    # A sleeve's slots are its grooves.
    if not wanted.adjustable:
        yield choice._replace(grooves=not choice.grooves)
    narrowest = max(_NARROWEST, 250 * wanted.diameter)
    allowed = [
        clearance
        for clearance in _CLEARANCES
        if clearance >= _usual_clearance(wanted)
        or clearance - Candidate(wanted, 1.0, clearance).closure >= narrowest
    ]
    # One step under the usual clearance may not pay for the departure, while a long one does.
    for clearance in allowed[: allowed.index(choice.clearance) + 2]:
        yield choice._replace(clearance=clearance)


def _rank(design: Candidate) -> tuple[float, ...]:
    """Return a key that sorts the better design first.

    It must meet the requirement, be fit to build and stay cool, in that order. Among those that
    do, the least power wins.
    """
    departures = (
        design.restrictor != USUAL_RESTRICTOR,
        design.restrictor in COSTLY_RESTRICTORS,
        design.clearance < _usual_clearance(design.wanted),
        design.pressure > USUAL_SUPPLY,
        bool(design.warnings - set(MILD)),
    )
    key = (
        max(_shortfall(design, _spare_when_rigid(design.wanted)), 1),
        design.impractical + len(design.warnings & _UNFIT),
        max(design.rise, _WARM),
        design.power * _DEPARTURE ** sum(departures),
    )
    return tuple(math.inf if math.isnan(value) else value for value in key)


def _spare_when_rigid(wanted: Requirement) -> float:
    """Return the factor of stiffness to keep in hand while the bore is taken as rigid."""
    return _SPARE * _FOR_A_SLEEVE if wanted.adjustable else _SPARE


def _shortfall(design: Candidate, spare: float = 1.0) -> float:
    """Return the factor by which the requirement is missed; infinite if a point has no answer."""
    if not design.stiffness > 0 or math.isnan(design.eccentricity):
        return math.inf
    stiffness = design.wanted.stiffness / design.stiffness
    return spare * max(stiffness, design.eccentricity / ECCENTRICITY)


def _shortest(store: Store, design: Candidate) -> Candidate:
    """Return the shortest bearing that needs no unusual supply pressure, or else the longest."""
    spare = _spare_when_rigid(design.wanted)
    found = _raise_pressure(store, replace(design, ratio=_LENGTH_RATIOS[0]), spare, USUAL_SUPPLY)
    for ratio in _LENGTH_RATIOS[1:]:
        shortfall = _shortfall(found, spare)
        # If the oil overheats, a longer bearing is hotter still.
        if shortfall <= 1 or math.isinf(found.rise):
            break
        most = _MOST_SUPPLY if ratio == _LENGTH_RATIOS[-1] else USUAL_SUPPLY
        # Stiffness grows about as the length does, which spares solving what cannot be enough.
        least = found.pressure * shortfall * (found.ratio / ratio) ** 1.1
        if least <= most or most == _MOST_SUPPLY or math.isinf(shortfall):
            pressure = LEAST_SUPPLY if math.isinf(shortfall) else _round_up(least, most)
            longer = replace(design, ratio=ratio, pressure=max(pressure, LEAST_SUPPLY))
            found = _raise_pressure(store, longer, spare, most)
    return _with_restrictors_judged(found, _RESTRICTOR_MARGIN)


def _raise_pressure(store: Store, design: Candidate, spare: float, most: float) -> Candidate:
    """Raise the supply pressure until the requirement is met, or up to `most` in Pa."""
    while True:
        design = _solve(store, design)
        shortfall = _shortfall(design, spare)
        if shortfall <= 1 or design.pressure >= most:
            return design
        # Stiffness grows no faster than the pressure, so this one is out of reach.
        out_of_reach = design.pressure * design.wanted.stiffness > most * design.stiffness
        if out_of_reach and most < _MOST_SUPPLY:
            return design
        design = replace(design, pressure=_round_up(min(shortfall, 2) * design.pressure, most))


def _round_up(pressure: float, most: float) -> float:
    """Return the next step of 0.1 MPa above a pressure, or `most` if that is less, in Pa."""
    return min(1e5 * math.ceil(pressure / 1e5 + 1e-6), most)


def _solve(store: Store, design: Candidate) -> Candidate:
    """Return the design with the results of its sizing points."""
    table = StudySolver(_load(design), store).points("front").points
    rows = table[np.isclose(table["closure"], design.closure / 1e6, atol=1e-12)]
    eccentricity = np.hypot(rows["x"], rows["y"]).max(skipna=False)
    overheated = (rows["status"] == Status.OVERHEATED).any()
    words = set(WARNING_SEPARATOR.join(rows["warnings"]).split(WARNING_SEPARATOR))
    # The sizing's own mesh is coarser than that of the study which it writes.
    words -= {"", Warn.COARSE_MESH}
    if table["warnings"].str.contains(Warn.SLEEVE_YIELDS).any():
        words.add(Warn.SLEEVE_YIELDS)
    return replace(
        design,
        stiffness=softest(rows, "k").min(skipna=False),
        eccentricity=1e6 * eccentricity / (design.clearance - design.closure),
        rise=math.inf if overheated else rows["temperature_rise"].max(),
        # The pump must also supply an adjustable bearing while it is wide open.
        power=(table["friction_power"] + table["pumping_power"]).max(),
        flow=table["flow"].max(),
        warnings=frozenset(words),
    )


def _with_restrictors_judged(design: Candidate, margin: float) -> Candidate:
    """Size the restrictors as a run does, and record whether they are convenient to make."""
    study = _load(design).study
    film = build_film(film_spec(study, "front"))
    table = restrictor_table(film, study.bearings["front"].radial_clearance)
    convenient = RESTRICTOR_KINDS[design.restrictor].is_convenient(dict(table.items()), margin)
    return replace(design, impractical=not convenient)


def _load(design: Candidate) -> StudyFile:
    text = study_text(design, "sizing", "accuracy: draft\n", brief=True)
    return StudyFile.read(Path("sizing"), text)
