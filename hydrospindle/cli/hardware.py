"""The commands `hydrospindle freeze` and `hydrospindle diagnose`, which each write a new study."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np
import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import Result, blaming_flag, print_table
from hydrospindle.metrology.reading.errors import MeasurementError, printable
from hydrospindle.model.measurement import Dialect
from hydrospindle.model.readings import Accuracies
from hydrospindle.model.restrictors.base import FINEST_BORE

if TYPE_CHECKING:
    from hydrospindle.design.diagnosis.findings import Diagnosis
    from hydrospindle.study.load import StudyFile

_Accuracy = Annotated[
    str | None, typer.Option(rich_help_panel="Standard deviations of the readings")
]
# A frozen restrictor whose pressure ratio is off by more than this gets a remark.
_NOTABLE_MISS = 0.03
# An oil temperature that was not read is taken to be known this well, in K.
_UNREAD_TEMPERATURE = 3.0


def freeze(study: Path, out: Path | None = None, drill_step: str = "0.05mm") -> None:
    """Write a study whose restrictors are real parts, in place of a pressure ratio.

    Args:
        study: The study file. It is left as it is, and the new one extends it.
        out: The new study's file; STUDY-frozen.yaml beside the study if left out.
        drill_step: The step between the drill sizes that you have, such as 0.1mm or 0.002inch.
    """
    from hydrospindle.design import hardware
    from hydrospindle.study import units

    with blaming_flag("--drill-step"):
        step = units.LENGTH.between("1 um", "1 mm")(drill_step)
    loaded, path = _study_and_output(study, out, "frozen")
    text, frozen = hardware.freeze(loaded, path, step)
    _write(path, text)
    rows, remarks = [], []
    for bearing, recesses, sizes, wanted, ratios in frozen:
        numbers = " to ".join(dict.fromkeys(map(str, (recesses.start + 1, recesses.stop))))
        made = ", ".join(
            f"{key.replace('_', ' ')} {size}" for key, size in sizes.items() if size != "true"
        )
        achieved = " to ".join(dict.fromkeys(f"{end(ratios):.3f}" for end in (min, max)))
        rows.append((bearing, numbers, made, f"{wanted:g}", achieved))
        if np.abs(ratios - wanted).max() > _NOTABLE_MISS:
            remarks.append(
                f"Warning: {bearing} misses its pressure ratio by"
                f" {np.abs(ratios - wanted).max():.2f}. A finer --drill-step may come nearer,"
                " unless the recesses of one group need restrictors of different sizes."
            )
        if "diameter" in sizes and units.LENGTH(sizes["diameter"]) < FINEST_BORE:
            remarks.append(f"Warning: dirt would block the {sizes['diameter']} bores of {bearing}.")
    headings = "Bearing", "Recesses", "Restrictor", "Pressure ratio wanted", "As made"
    print_table("The restrictors to make", rows, headings)
    for line in (*dict.fromkeys(remarks), f"Wrote {path}. Run it to see what these sizes give."):
        print(printable(line))


def diagnose(
    study: Path,
    file: Path,
    dialect: Dialect,
    bearing: str | None = None,
    out: Path | None = None,
    wear_direction: str | None = None,
    pressure_error: _Accuracy = None,
    flow_error: _Accuracy = None,
    rise_error: _Accuracy = None,
    temperature_error: _Accuracy = None,
    load_error: _Accuracy = None,
    viscosity_error: _Accuracy = None,
    confidence: common.Confidence = 0.95,
    as_json: common.AsJson = False,
) -> None:
    """Fit a bearing's clearance, wear and restrictors to readings, and write the fitted study.

    Args:
        study: The study of the bearing as it was designed. The fitted one extends it.
        file: A table with a row for each test, and columns such as Recess pressure 1 (bar).
        dialect: How the file is written.
        bearing: The bearing's name, if the study has several.
        out: The fitted study's file; STUDY-fitted.yaml beside the study if left out.
        wear_direction: Where the bore would be worn, from +x toward +y; -90deg if left out.
        pressure_error: That of a pressure, such as 0.1bar; 1 % of the supply pressure if left out.
        flow_error: That of a flow; 2% if left out.
        rise_error: That of the shaft's rise; 1um if left out.
        temperature_error: That of the oil's temperature; 0.5K if left out, or 3K if not read.
        load_error: That of the load; 5% if left out.
        viscosity_error: That of the real oil's viscosity about the study's; 3% if left out.
        confidence: The confidence level of the intervals.
        as_json: Print the result as JSON.
    """
    from hydrospindle.design.diagnosis import findings
    from hydrospindle.design.diagnosis import study as fitting
    from hydrospindle.metrology.reading.readings import read_readings
    from hydrospindle.metrology.reading.table import read_table
    from hydrospindle.model.status import NoAnswerError
    from hydrospindle.pipeline.shared_store import SharedStore

    loaded, path = _study_and_output(study, out, "fitted")
    name, table = fitting.choose_bearing(loaded, bearing), read_table(file, dialect)
    section = loaded.study.bearings[name]
    assert section.supply is not None
    readings = read_readings(table, section.layout.fed_count)
    tests = list(fitting.points_of_tests(loaded, name, readings, table))
    usual = Accuracies(pressure=0.01 * section.supply.pressure)
    if np.isnan(readings.supply_temperature).all():
        usual = replace(usual, temperature=_UNREAD_TEMPERATURE)
    given = pressure_error, flow_error, rise_error, temperature_error, load_error, viscosity_error
    accuracies = _accuracies(usual, given)
    direction = section.wear.direction if section.wear else -math.pi / 2
    if wear_direction is not None:
        direction = common.quantity(wear_direction, "--wear-direction", "ANGLE")
    faulty = fitting.faulty_bearing(loaded, name, tests, direction, SharedStore(Path("results")))
    try:
        found = findings.diagnose(faulty, readings.values, accuracies, confidence)
    except NoAnswerError:
        raise table.error(
            f"{name} cannot run in all of these tests; check their loads and pressures"
        ) from None
    result = _result(found, name, confidence) | {"fitted_study": None}
    if (spindle := loaded.study.spindle) and (uses := len(spindle.supports_on(name))) > 1:
        table.notes.append(
            f"The spindle uses {name} {uses} times, and the fitted study gives all of them"
            " these faults."
        )
    comment = f"This is {study.name} with the bearing {name} fitted to {file.name}.\n"
    if result["fits"]:
        comment += "\n".join(_conclusions(result))
        _write(path, fitting.fitted_study(loaded, name, found.faults, direction, path, comment))
        result["fitted_study"] = str(path)
    common.report(result, as_json, _print_diagnosis, [table])


def _accuracies(usual: Accuracies, given: tuple[str | None, ...]) -> Accuracies:
    """Return the accuracies with those changed that the flags give, in the order of the fields."""
    from hydrospindle.study import units

    readers: list[Callable[[str], float]] = [units.PRESSURE, units.percentage, units.LENGTH]
    readers += [units.TEMPERATURE_DIFFERENCE, units.percentage, units.percentage]
    changes = {}
    for key, read, text in zip(vars(usual), readers, given, strict=True):
        if text is not None:
            with blaming_flag(f"--{key}-error"):
                changes[key] = read(text)
                if not 1e-3 <= changes[key] / getattr(usual, key) <= 20:
                    raise ValueError(f"'{text}' is far from any instrument's error; check its unit")
    return replace(usual, **changes)


def _study_and_output(study: Path, out: Path | None, suffix: str) -> tuple["StudyFile", Path]:
    """Return a study, and the path of the one to derive from it, which must not exist yet."""
    from hydrospindle.study.load import StudyFile

    loaded, path = StudyFile.read(study), out or study.with_name(f"{study.stem}-{suffix}.yaml")
    if path.exists():
        raise MeasurementError(f"{path}: already exists; remove it, or give another --out")
    if not path.parent.is_dir():
        raise MeasurementError(f"{path}: --out: its folder does not exist")
    return loaded, path


def _write(path: Path, text: str) -> None:
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise MeasurementError(f"{path}: cannot be written: {error.strerror}") from None


def _result(found: "Diagnosis", bearing: str, confidence: float) -> Result:
    return {
        "bearing": bearing,
        "confidence": confidence,
        "causes": [cause._asdict() for cause in found.causes],
        "confusions": [each._asdict() for each in found.confusions],
        "clearance_if_unworn": found.if_unworn._asdict() if found.if_unworn else None,
        "chi_squared": found.fit.misfit,
        "spare_readings": found.fit.spare,
        "as_designed": found.is_as_designed,
        "fits": found.fit.is_plausible,
        "warnings": found.warnings,
    }


def _conclusions(result: Result) -> Iterator[str]:
    """Yield the sentences that sum a diagnosis up."""
    from hydrospindle.design.diagnosis.findings import SOUND, UNDECIDED
    from hydrospindle.postprocess.report.quantities import listed

    if not result["fits"]:
        yield (
            "NO clearance, wear and restrictors fit these readings: chi squared is"
            f" {result['chi_squared']:.3g}."
        )
        yield "Check the load, the gauges, and the recesses' numbers, and look for a leak."
        yield "The flow must be this bearing's alone, and the rise that from oil off to oil on."
        return
    elif faults := [c for c in result["causes"] if c["finding"] not in (SOUND, UNDECIDED)]:
        subjects = {"wear": "the bore", "clearance": "the clearance"}
        named = [f"{subjects.get(c['name'], c['name'])} is {c['finding']}" for c in faults]
        yield f"The readings show that {listed(named)}."
    elif not result["as_designed"]:
        yield "The bearing is NOT as designed, but the readings do not show which fault it has."
    else:
        yield "The readings show no fault" + (
            ", but cannot rule one out." if result["confusions"] else "."
        )
    for each in result["confusions"]:
        causes = listed(each["causes"])
        text = (
            f"They cannot tell {causes} apart"
            if len(each["causes"]) > 1
            else f"They leave {causes} undecided"
        )
        advice = (
            f"also reading {listed(each['readings'])}, in every test,"
            if each["readings"]
            else "finer instruments, or more tests under other loads,"
        )
        yield f"{text}; {advice} would settle that."
    if unworn := result["clearance_if_unworn"]:
        estimate, low, high = (f"{1e6 * unworn[key]:.1f}" for key in ("estimate", "low", "high"))
        yield f"If the bore is not worn, its clearance is {estimate} um, within {low} to {high}."
    if result["confusions"]:
        yield "An undecided value is only the nearest to the design that fits."
    if result["warnings"]:
        yield (
            "The fitted bearing has these warnings in the tests:"
            f" {result['warnings'].replace(';', ', ')}."
        )


def _print_diagnosis(result: Result) -> None:
    rows = []
    for cause in result["causes"]:
        is_length = not cause["name"].startswith("restrictor")
        label, factor = (
            (f"{cause['name']}, um", 1e6) if is_length else (f"{cause['name']}, % of its flow", 100)
        )
        design, estimate, low, high = (
            f"{factor * cause[key]:.{int(is_length)}f}"
            for key in ("design", "estimate", "low", "high")
        )
        rows.append((label, design, estimate, f"{low} to {high}", cause["finding"]))
    headings = "", "Design", "Fitted", f"{100 * result['confidence']:g} % interval", "Finding"
    if result["fits"]:
        print_table(f"The bearing {result['bearing']}", rows, headings)
    written = f"Wrote {result['fitted_study']}." if result["fits"] else "No study was written."
    for line in (*_conclusions(result), written, ""):
        print(printable(line))
