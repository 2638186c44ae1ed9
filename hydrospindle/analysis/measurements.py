"""Analyse the measurements that a study names: roundness traces, probe records and vibration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.metrology.error_motion import motion_tables
from hydrospindle.metrology.form.cylinder import fit_cylinder, form_errors
from hydrospindle.metrology.form.fourier import evaluate
from hydrospindle.metrology.form.section import CrossSection, FormOptions, analyse
from hydrospindle.metrology.reading.errors import blaming_file
from hydrospindle.metrology.reading.records import read_acceleration, read_probes
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.reading.traces import Trace, read_placed
from hydrospindle.metrology.records import by_angle, vibration
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.measurement import PlacedFile, RecordOptions
from hydrospindle.model.specs import FormSpec
from hydrospindle.model.spindle import Machining
from hydrospindle.results.table import Tables

_PLOTTED = 720


@dataclass(frozen=True)
class MeasuredForm:
    """A measured part's form errors, and the rows of its three result tables, in SI."""

    errors: FormErrors
    roundness: pd.DataFrame
    harmonics: pd.DataFrame
    profiles: pd.DataFrame


def analyse_placed(trace: Trace, how: PlacedFile, orders: int) -> CrossSection:
    """Analyse one of a study's traces, and make every refusal that `measure_part` can make."""
    return analyse(trace, FormOptions(max(orders, 50), None, how.keep_slots, how.slot_depth))


def measure_part(spec: FormSpec, files: Sequence[Path]) -> MeasuredForm:
    """Read and analyse each trace of a bore or a journal."""
    orders, length = spec.orders, spec.length
    sections = [
        analyse_placed(trace, how, orders)
        for how, path in zip(spec.files, files, strict=True)
        for trace in read_placed(path, how)
    ]
    errors, cylinder = form_errors(sections, orders, length), fit_cylinder(sections)
    roundness, harmonics, profiles = (list[dict[str, float | None]]() for _ in range(3))
    for number, section in enumerate(sections, 1):
        place: dict[str, float | None] = {"section": number, "z": section.z}
        series = np.zeros(orders + 1, dtype=complex)
        for each in errors.harmonics:
            along = (2 * (section.z or 0.0) / length) ** each.power
            series[each.order] += (
                (each.order > 1) * along * each.amplitude * np.exp(1j * each.phase)
            )
        left = section.values - evaluate(np.append(section.series[:2], series[2:]), section.angles)
        roundness.append(
            place
            | {name: circle.deviation for name, circle in section.circles.items()}
            | {"slots": len(section.slots), "left_out": float(np.abs(left).max())}
            | (cylinder._asdict() if cylinder else {})
        )
        harmonics.extend(
            place | {"order": order, "amplitude": abs(term), "phase_deg": np.angle(term, deg=True)}
            for order, term in enumerate(section.series[1:], 1)
        )
        some = slice(None, None, -(-len(section.angles) // _PLOTTED))
        angles, form = section.angles[some], section.form(section.angles, section.values)[some]
        profiles.extend(
            place | {"phi_deg": phi, "deviation": value}
            for phi, value in zip(np.degrees(angles), form, strict=True)
        )
    return MeasuredForm(errors, *map(pd.DataFrame, (roundness, harmonics, profiles)))


def measured_orbit(path: Path, options: RecordOptions, machining: Machining) -> Tables:
    """Judge a record of two probes as a predicted orbit is judged."""
    with blaming_file(path):
        record, speed, _ = by_angle(read_probes(read_table(path, options.dialect), options))
    tables = motion_tables(record, speed, 0j, machining)
    return {name: rows.assign(speed_rpm=speed * 30 / math.pi) for name, rows in tables.items()}


def measured_vibration(path: Path, options: RecordOptions, lowest: float) -> Tables:
    """Return the rms values and the spectra of a record, from `lowest` Hz upward."""
    with blaming_file(path):
        rate, values = read_acceleration(read_table(path, options.dialect), options)
        return vibration(rate, values, lowest)
