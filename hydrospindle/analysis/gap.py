"""Put a bearing's gap function together, and tabulate its sleeve against it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.gap import GapFunction, SleeveTerm
from hydrospindle.model.lands import AdjustedLands, Lands, PadShape
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.specs import DriveSpec, GapSpec
from hydrospindle.model.status import Warn
from hydrospindle.results.sleeve import SLEEVE
from hydrospindle.solvers.limits import warning_texts
from hydrospindle.solvers.sleeve.clamping import clamping_shapes

# A fit that is off by this fraction of the gap changes the flow there by three times as much.
_FIT_ERROR = 0.02


@dataclass(frozen=True)
class SleeveResults:
    """The rows of sleeve.csv, and the sleeve's yield strength in Pa."""

    table: pd.DataFrame
    yield_strength: float

    def at(self, closures: ArrayLike) -> pd.DataFrame:
        """Return the table's row for each of these closures, in m.

        Raises:
            KeyError: If the sleeve has not been adjusted to one of them.
        """
        return self.table.set_index("closure", drop=False).loc[np.atleast_1d(closures)]


def fit_gap(
    spec: GapSpec,
    measured: Mapping[str, FormErrors],
    lands: AdjustedLands | None = None,
    free_sleeve: CondensedSleeve | None = None,
) -> GapFunction:
    """Return the gap function: the clearance, the sleeve's shape, form errors and growth.

    Args:
        spec: The terms that the study states.
        measured: The measured errors of the `bore` and the `journal`, which are added to those.
        lands: The shape of the adjusted sleeve's lands, if there is a sleeve.
        free_sleeve: That sleeve without its housing, if a chuck has held it.
    """
    clamping: tuple[PadShape, ...] = ()
    if spec.chuck is not None:
        assert free_sleeve is not None and isinstance(spec.layout, PadLayout)
        samples = Lands.of_layout(spec.layout, whole=True)
        clamping, _ = samples.fit(samples.movement(clamping_shapes(free_sleeve, spec.chuck)))
    return GapFunction(
        layout=spec.layout,
        clearance=spec.clearance,
        first_pad_at=spec.first_pad_at,
        bore_errors=spec.bore_errors + measured.get("bore", FormErrors()),
        journal_errors=spec.journal_errors + measured.get("journal", FormErrors()),
        sleeve=fit_sleeve_terms(lands) if lands else None,
        clamping=clamping,
        growth=spec.growth,
        taper_angle=spec.taper_angle,
        face_clearance=spec.face_clearance,
    )


def fit_sleeve_terms(adjusted: AdjustedLands) -> tuple[SleeveTerm, ...]:
    """Fit the shape of the lands at each closure, and measure the fit's error."""
    terms = []
    for closure, movement in zip(adjusted.closures, adjusted.movement, strict=True):
        shapes, error = adjusted.lands.fit(movement)
        rms = float(np.sqrt(np.average(error**2, weights=adjusted.lands.area)))
        terms.append(SleeveTerm(float(closure), shapes, rms, float(np.abs(error).max())))
    return tuple(terms)


def tabulate_sleeve(rows: pd.DataFrame, gap: GapFunction, drive: DriveSpec) -> SleeveResults:
    """Return sleeve.csv: the adjustment's rows with the nut's angle and torque, and warnings."""
    nut, diameter = drive.nut, drive.thread_diameter or rows["thread_diameter"][0]
    loosening = rows["nut_force_letting_out"]
    rows = rows.assign(
        nut_angle_deg=360 * rows["draw"] / nut.pitch,
        nut_torque=[nut.torque(force, diameter, True) for force in rows["nut_force"]],
        nut_torque_letting_out=[nut.torque(force, diameter, False) for force in loosening],
        rms_fit_error=[term.rms_fit_error for term in gap.sleeve or ()],
        max_fit_error=[term.max_fit_error for term in gap.sleeve or ()],
    )
    raised = {Warn.GAP_FIT: rows["max_fit_error"] > _FIT_ERROR * (gap.clearance - rows["closure"])}
    if "sleeve_stress" in rows:
        rows["safety_factor"] = drive.yield_strength / rows["sleeve_stress"]
        raised[Warn.SLEEVE_YIELDS] = rows["safety_factor"] < 1
    if bush := drive.bush:
        rows["filler_pressure"] = rows["nut_force"] / bush.plunger_area
        rows["filler_pressure_by_rule"] = bush.pressure_by_rule(
            rows["closure"], rows["recess_pressure"], drive.youngs_modulus
        )
        raised[Warn.FILLER_PRESSURE] = ~rows["filler_pressure"].between(0, drive.allowed_pressure)
        rows = rows.drop(columns=rows.filter(regex="_band_|hysteresis|letting_out").columns)
    else:
        raised[Warn.SELF_LOCKING] = (rows["flattest_cone"] <= drive.friction) | (loosening < 0)
    flags = {warning: values.to_numpy() for warning, values in raised.items()}
    rows["warnings"] = warning_texts(flags, np.ones(len(rows), dtype=bool))
    return SleeveResults(SLEEVE.select(rows), drive.yield_strength)
