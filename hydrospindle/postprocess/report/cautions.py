"""Points without an answer, and warnings, explained and placed."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from hydrospindle.model.status import MILD, WARNING_SEPARATOR, Status, Warn
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.results import BearingResults

EXPLANATIONS: dict[Status | Warn, tuple[str, str]] = {
    Status.OVERLOAD: (
        "Overload",
        "The film cannot carry the load, even when thinned to 2 % of the mean gap.",
    ),
    Status.CONTACT: ("Contact", "The journal touches the bore, or heat has closed the gap."),
    Status.STARVED: (
        "Starved recess",
        "The journal drags more oil out of a recess than its restrictor supplies.",
    ),
    Status.OVERHEATED: (
        "Overheated",
        (
            "The oil cannot carry the heat away below 150 °C, or water below 100 °C. A plain"
            " bearing pumps no oil without a load, or with one that presses onto its only groove."
            " Without a heat balance, the supply's flow would warm by over 1000 K."
        ),
    ),
    Status.NOT_CONVERGED: (
        "Not converged",
        (
            "The solver found no answer within its limit of work, though one may exist. Try another"
            " accuracy."
        ),
    ),
    Status.FAILED: (
        "Failed",
        "The solver met a fault of its own, which the job's log shows. Please report it.",
    ),
    Warn.UNSTABLE: (
        "Unstable",
        "A motion of the spindle grows by itself; its responses mean little.",
    ),
    Warn.LARGE_MOTION: (
        "Too large a motion",
        (
            "The unbalance moves a journal by over half its film, or the cut's scatter shakes an"
            " undamped mode. The linear responses do not hold there; an orbit shows what happens."
        ),
    ),
    Warn.UNSETTLED: (
        "The orbit has not settled",
        (
            "A mode with little or no damping is shaken at or near its own frequency, so the motion"
            " still depends on how it began. Give the supports their damping."
        ),
    ),
    Warn.COEFFICIENT_FIT: (
        "Poor fit of the coefficients",
        "Somewhere up to 20 kHz, the dynamics miss a bearing's impedance by over 2 %.",
    ),
    Warn.FILM_MEMORY: (
        "Lag in the film",
        (
            "Soft oil, a sleeve or a cavity delays the film's force. The orbit has that for small"
            " motions, but not for lobes, ripple and the film's nonlinear part."
        ),
    ),
    Warn.SLOW_COEFFICIENTS: (
        "Axial modes are extrapolated",
        "They take the thrust bearing's coefficients of a slow motion, although the oil is soft.",
    ),
    Warn.NEGATIVE_PRESSURE: (
        "Negative pressure",
        (
            "A real film would rupture. Cavitation is left out here, so these figures are"
            " those of a full film and can be far off."
        ),
    ),
    Warn.NEGATIVE_STIFFNESS: (
        "Negative stiffness",
        "A free journal would run away from this position.",
    ),
    Warn.NEGATIVE_DAMPING: (
        "Negative damping",
        (
            "The film feeds a slow vibration in some direction; the critical mass says from which"
            " rotor on that matters. Soft oil in large recesses does this, and so can a cavity."
        ),
    ),
    Warn.STARVED_RECESS: (
        "Starved recess",
        (
            "The journal drags out all the oil that a restrictor supplies, and the recess runs part"
            " empty. The figures allow for it."
        ),
    ),
    Warn.HOT_FILM: (
        "Hot film",
        (
            "The oil would warm by over 10 K and thin, which these figures leave out. Give the"
            " lubricant by grade or viscosities, and switch heat_balance on."
        ),
    ),
    Warn.CAPILLARY_FLOW: (
        "Capillary too short or too fine",
        (
            "Its flow is turbulent, or its entrance loses over a tenth of the pressure drop."
            " It passes less oil than these figures assume."
        ),
    ),
    Warn.ORIFICE_FLOW: (
        "Viscous orifice",
        (
            "Its Reynolds number is under 100, so it acts partly as a capillary. It passes less oil"
            " and gives less stiffness than these figures assume."
        ),
    ),
    Warn.FAST_FLOW: (
        "Fast flow over the lands",
        (
            "The outflow is turbulent, or its inertia takes over a tenth of the recess's pressure."
            " The model has neither, so the real flow is smaller. A narrower gap avoids it."
        ),
    ),
    Warn.FLUID_INERTIA: (
        "Inertia of the fluid",
        (
            "At this speed the fluid's inertia is over a tenth of the recess pressure, or of the"
            " film's damping force. The model leaves it out, so pressures and coefficients differ."
        ),
    ),
    Warn.SHALLOW_RECESS: (
        "Shallow recess",
        (
            "The model takes one pressure for a whole recess, and at this depth that errs by more"
            " than the accuracy aims at. At a depth of 10 clearances, cross stiffness is typically"
            " 14 % too low; at 40 clearances, 1 %. A deeper recess avoids it."
        ),
    ),
    Warn.COARSE_MESH: (
        "Coarse mesh",
        (
            "The figures change with the mesh by more than the accuracy aims at, or could not be"
            " confirmed on a finer one. Damping with a cavity can be far off. Use a finer accuracy."
        ),
    ),
    Warn.UNSTEADY_CAVITY: (
        "Unsteady cavity",
        "The journal's lobes move the cavity within a turn, but each instant is solved as steady.",
    ),
    Warn.SLEEVE_YIELDS: (
        "The sleeve yields",
        "Its peak stress is above the yield strength, so it would not spring back.",
    ),
    Warn.LIFT_OFF: (
        "A pad lifts off",
        (
            "One of its bands has left the seat. The figures allow for it, but the bearing is much"
            " softer there, and the band can fret. More closure or supply pressure holds it."
        ),
    ),
    Warn.SELF_LOCKING: (
        "Self-locking cone",
        "Friction holds the sleeve in its seat, so the nut has to push it out to open the gap.",
    ),
    Warn.FILLER_PRESSURE: (
        "Filler pressure out of range",
        "The bush needs more than allowed_pressure, or less than none, for this closure.",
    ),
    Warn.INCIPIENT_CAVITY: (
        "No pressure in the film",
        (
            "Any motion ruptures half of it, so it has no linear coefficients. Under the least load"
            " they are about half those of a full film; solve a small load instead."
        ),
    ),
    Warn.BELOW_ALLOWED_FILM: ("Film below the limit", "It is thinner than allowed_film."),
    Warn.THIN_FILM: (
        "Very thin film",
        "Under a tenth of the mean gap is left. Check the figures at a finer accuracy.",
    ),
    Warn.GAP_FIT: (
        "Poor fit of the bore",
        (
            "Somewhere the gap function is off the sleeve's shape by over 2 % of the gap. Less"
            " closure or a wider gap avoids it; the table of the adjustment has the error."
        ),
    ),
    Warn.TURBULENT_LANDS: (
        "Turbulent film",
        (
            "The Reynolds number on the lands is over 1000, but the model is laminar. Friction is"
            " higher than shown, and flow and stiffness differ. Switch turbulence on."
        ),
    ),
    Warn.AT_SUPPLY_PRESSURE: (
        "Recess at supply pressure",
        "Its restrictor no longer regulates: oil flows back, or the relief valve is open.",
    ),
    Warn.PRESSURE_RATIO: (
        "Restrictors mistuned",
        (
            "With the journal centred, recess pressure is outside 0.2 to 0.8 of the supply, which"
            " costs stiffness."
        ),
    ),
    Warn.TURBULENT_RECESSES: (
        "Turbulent recesses",
        (
            "The Reynolds number in the recesses is over 1000. Their friction is higher than shown;"
            " switch turbulence on to count it."
        ),
    ),
}


@dataclass(frozen=True)
class Caution:
    """One status or warning, and the points that have it."""

    title: str
    meaning: str
    where: str
    grave: bool


def point_cautions(
    points: pd.DataFrame, placed_by: Sequence[q.Quantity], thrust: bool = False
) -> list[Caution]:
    """Every status and warning of a table of points, gravest first."""
    found = []
    for word, (title, meaning) in EXPLANATIONS.items():
        rows = points[_has(points, word)]
        if len(rows):
            where = f"{len(rows):,} of {len(points):,} points: {_where(rows, placed_by)}"
            if thrust:
                meaning = meaning.replace("journal", "shaft").replace("the bore", "a pad")
            if isinstance(word, Status):
                meaning += " These rows have no results."
            found.append(Caution(title, meaning, where, word not in MILD))
    return sorted(found, key=lambda caution: not caution.grave)


def cautions(results: BearingResults) -> list[Caution]:
    """The same for a journal bearing, with those of its mesh and its load capacity."""
    tilts = [tilt for tilt in (q.TILT_X, q.TILT_Y) if results.points[tilt.column].any()]
    found = point_cautions(results.points, (q.SPEED, q.GAP, q.LOAD, *tilts))
    if results.worst_error > results.aim:
        meaning = (
            f"The estimated error reaches {q.rounded(100 * results.worst_error, 2)} %, where this"
            f" accuracy aims at {100 * results.aim:g} %."
        )
        found.append(Caution("Mesh error", meaning, "See the table of errors", False))
    if results.errors["force"].isna().any():
        meaning = "A row could not be solved on a finer mesh, so its figures are not confirmed."
        found.append(Caution("Unknown mesh error", meaning, "See the table of errors", True))
    own = results.section.sleeve is not None and results.section.sleeve.file is not None
    if (
        own
        and results.sleeve is not None
        and pd.isna(results.sleeve.get("front_band_seated", [None])[0])
    ):
        meaning = "The pads rock on it. If the sleeve has another cone, tag that 'band' too."
        found.insert(0, Caution("The sleeve has one band", meaning, "In its own file", True))
    cycle = results.optional("fatigue.csv" if results.section.sleeve else None)
    if cycle is not None and cycle["life"].between(0, 1e30).any():
        meaning = "The adjustment's cycle is above the endurance limit, so the slots will crack."
        where = f"After about {q.cycles(cycle['life'][0])}"
        found.append(Caution("Limited life", meaning, where, False))
    if cycle is not None and cycle["life"].isna().any():
        where = f"At a closure of {q.CLOSURE(cycle['to_closure'][0])}, in the fatigue cycle"
        found.insert(0, Caution(*EXPLANATIONS[Warn.SLEEVE_YIELDS], where, True))
    capacity = results.capacity.assign(
        gap=results.section.radial_clearance - results.capacity["closure"]
    )
    for word, (title, meaning) in EXPLANATIONS.items():
        rows = capacity[_has(capacity, word)]
        if word is Status.OVERLOAD:
            title = "None"
            meaning = f"In some direction, it carries no load that leaves {results.capacity_film}."
        if len(rows):
            where = _where(rows, (q.SPEED, q.GAP)).replace("speed", "Speed")
            partial = (
                isinstance(word, Status) and rows.index.isin(results.partial_capacity.index).any()
            )
            if partial:
                title, meaning = EXPLANATIONS[word]
                meaning += " Some directions have no answer, and the weakest may be among them."
            found.append(Caution(f"Load capacity: {title.lower()}", meaning, where, bool(partial)))
    return found


def grave_warnings(rows: pd.DataFrame) -> list[str]:
    """The titles of the grave warnings that these rows have."""
    words = (word for word in Warn if word not in MILD and _has(rows, word).any())
    return [EXPLANATIONS[word][0].lower() for word in words]


def notes(row: pd.Series) -> str:
    """A row's status and warnings, in words."""
    words = [row["status"], *row["warnings"].split(WARNING_SEPARATOR)]
    return ", ".join(EXPLANATIONS[word][0].lower() for word in words if word in EXPLANATIONS)


def _has(table: pd.DataFrame, word: str) -> pd.Series:
    texts = [text for text in table["warnings"].unique() if word in text.split(WARNING_SEPARATOR)]
    return (table["status"] == word) | table["warnings"].isin(texts)


def _where(rows: pd.DataFrame, placed_by: Sequence[q.Quantity]) -> str:
    known = (each for each in placed_by if rows[each.column].notna().any())
    return "; ".join(f"{each.label.lower()} {each.values(rows)}" for each in known)
