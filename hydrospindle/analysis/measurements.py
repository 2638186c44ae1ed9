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

# A profile keeps at most so many points for its figure.
_PLOTTED = 720


@dataclass(frozen=True)
class MeasuredForm:
    """A measured part's form errors, and the rows of its three result tables, in SI."""

    errors: FormErrors
    roundness: pd.DataFrame
    harmonics: pd.DataFrame
    profiles: pd.DataFrame


def analyse_placed(trace: Trace, how: PlacedFile, orders: int) -> CrossSection:
    """Analyse one of a study's traces. This refuses every trace that `measure_part` would."""
    return analyse(trace, FormOptions(max(orders, 50), None, how.keep_slots, how.slot_depth))


def measure_part(spec: FormSpec, files: Sequence[Path]) -> MeasuredForm:
    """Return the form errors and the tables of a bore or a journal, from its traces' files."""
    orders, length = spec.orders, spec.length
    sections = [
        analyse_placed(trace, how, orders)
        for how, path in zip(spec.files, files, strict=True)
        for trace in read_placed(path, how)
    ]
    errors, cylinder = form_errors(sections, orders, length), fit_cylinder(sections)
    roundness, harmonics, profiles = [], [], []
    for number, section in enumerate(sections, 1):
        labels = {"section": number, "z": section.z}
        # These harmonics reach the gap function. A section's size and eccentricity are no form.
        series = np.zeros(orders + 1, dtype=complex)
        for each in errors.harmonics:
            along = (2 * (section.z or 0.0) / length) ** each.power
            series[each.order] += along * each.amplitude * np.exp(1j * each.phase)
        series = np.append(section.series[:2], series[2:])
        left_out = np.abs(section.values - evaluate(series, section.angles)).max()
        row = {name: circle.deviation for name, circle in section.circles.items()}
        row |= {"slots": len(section.slots), "left_out": left_out}
        roundness.append(labels | row | (cylinder._asdict() if cylinder else {}))

        terms = section.series[1:]
        spectrum = {"amplitude": np.abs(terms), "phase_deg": np.angle(terms, deg=True)}
        harmonics.append(pd.DataFrame({**labels, "order": range(1, len(terms) + 1), **spectrum}))
        form = section.form(section.angles, section.values)
        profile = pd.DataFrame({**labels, "phi_deg": np.degrees(section.angles), "deviation": form})
        profiles.append(profile[:: math.ceil(len(profile) / _PLOTTED)])
    joined = (pd.concat(each, ignore_index=True) for each in (harmonics, profiles))
    return MeasuredForm(errors, pd.DataFrame(roundness), *joined)


def measured_orbit(path: Path, options: RecordOptions, machining: Machining) -> Tables:
    """Return the same tables for a record of two probes as a predicted orbit has."""
    with blaming_file(path):
        record, speed, _ = by_angle(read_probes(read_table(path, options.dialect), options))
    tables = motion_tables(record, speed, 0j, machining)
    return {name: rows.assign(speed_rpm=speed * 30 / math.pi) for name, rows in tables.items()}


def measured_vibration(path: Path, options: RecordOptions, lowest: float) -> Tables:
    """Return the rms values and the spectra of a record, from `lowest` Hz upward."""
    with blaming_file(path):
        rate, values = read_acceleration(read_table(path, options.dialect), options)
        return vibration(rate, values, lowest)
