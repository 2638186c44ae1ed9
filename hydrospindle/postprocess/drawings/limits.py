"""Decide a bearing's tolerances: from the design's own needs where it has any, or else by rule."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from hydrospindle.design.rules import handbook_form
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.results import SpindleResults, TableFolder, solved_rows
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.study import StudyDefinition
from hydrospindle.study.tolerances import HarmonicTolerance

BY_RULE = "by rule"
# By rule, the clearance and each restrictor's flow may be off by this fraction.
_USUAL_SCATTER = 0.1


class Limit(NamedTuple):
    """A tolerance in m, or as a fraction for a flow, and the words that say where it comes from."""

    value: float
    source: str = BY_RULE


@dataclass(frozen=True)
class Limits:
    """The tolerances of one bearing.

    Attributes:
        clearance: The radial or axial clearance may be off by plus or minus this.
        bore_form: This is the roundness of the bore, or the flatness of a thrust pad.
        journal_form: This is the roundness of the journal, or the run-out of a collar's faces.
        taper: The radial clearance may differ by this between the two ends.
        alignment: The journal's centre may be this much farther off at one end than at the other.
        restrictors: Each one's flow may be off by plus or minus this fraction.
        unmet: This says why no tolerance achieves what the study wants, if that is so.
    """

    clearance: Limit
    bore_form: Limit
    journal_form: Limit
    taper: Limit
    alignment: Limit
    restrictors: Limit
    unmet: str = ""


def limits_of(study: StudyDefinition, name: str, folder: Path | None) -> Limits:
    """Return a bearing's tolerances, given the folder of the study's results if it has been run."""
    section = study.any_bearing(name)
    is_journal = isinstance(section, BearingSection)
    least = (
        section.radial_clearance - section.closures[-1]
        if isinstance(section, BearingSection)
        else section.clearance
    )
    bore, journal = map(Limit, handbook_form(least))
    found = {"clearance": Limit(_USUAL_SCATTER * least), "bore_form": bore, "journal_form": journal}
    found |= {"taper": bore, "alignment": bore, "restrictors": Limit(_USUAL_SCATTER)}
    if (service := study.in_service) and (tolerance := service.tolerances.get(name)):
        found["clearance"] = Limit(tolerance, "as in the operating cases")
    if isinstance(section, BearingSection) and section.tolerances:
        found |= _as_studied(section, folder and folder / "bearings" / name)
    unmet = ""
    if study.spindle and folder:
        spindle = SpindleResults(study.spindle, folder / "spindle")
        needed, unmet = (
            _for_error_motion(spindle, name) if is_journal else _as_simulated(spindle, name)
        )
        own = found["journal_form"]
        if needed and (own.source == BY_RULE or needed.value < own.value):
            found["journal_form"] = (
                needed if needed.value < least / 3 else Limit(least / 3, "a third of the clearance")
            )
    return Limits(**found, unmet=unmet)


def _as_studied(section: BearingSection, folder: Path | None) -> dict[str, Limit]:
    """Return the tolerances that the bearing's tolerance study gives, each with the yield."""
    given, source = section.tolerances, "as in the tolerance study"
    assert given is not None
    if folder and len(yields := TableFolder(folder).table("yield")):
        source += f", whose yield is {100 * yields['share'].iloc[-1]:.1f} %"
    plain = {"clearance": given.clearance, "taper": given.taper, "restrictors": given.restrictors}
    plain["alignment"] = given.tilt and given.tilt * section.length
    found = {key: Limit(value, source) for key, value in plain.items() if value}
    for key, harmonics in (
        ("bore_form", given.bore_harmonics),
        ("journal_form", given.journal_harmonics),
    ):
        if harmonics:
            found[key] = _roundness(harmonics, source)
    return found


def _roundness(harmonics: Iterable[HarmonicTolerance], source: str) -> Limit:
    """Return the roundness that these lobes have together. Each keeps its own limit too."""
    sizes = {each.order: 2 * each.amplitude for each in harmonics}
    if len(sizes) > 1:
        parts = [f"{q.CLOSURE(size)} with {order} lobes" for order, size in sizes.items()]
        source = f"of which at most {q.listed(parts)}; {source}"
    return Limit(sum(sizes.values()), source)


def _worst(orbits: pd.DataFrame, column: str) -> float:
    """Return the largest error motion of a kind, or infinity if an orbit has no solution."""
    return float(orbits[column].max()) if len(solved_rows(orbits)) == len(orbits) else float("inf")


def _for_error_motion(spindle: SpindleResults, name: str) -> tuple[Limit | None, str]:
    """Return the roundness of every journal that keeps the wanted error motion, or why none does.

    Each journal may have the worst number of lobes, and their motions may add up. They share what
    the predicted orbit leaves of the wanted error motion.
    """
    wanted, orbits, lobes = (
        spindle.section.wanted.error_motion,
        spindle.table("error_motion"),
        spindle.table("lobes"),
    )
    if not (wanted and len(orbits) and len(lobes) and spindle.section.supports_on(name)):
        return None, ""
    aim = f"the wanted error motion of {q.CLOSURE(wanted)}"
    spare = wanted - _worst(
        orbits, "rotating_total" if spindle.section.tool.rotating else "fixed_total"
    )
    if spare <= 0:
        return (
            None,
            f"No roundness was found that keeps {aim}, which the predicted orbit misses already.",
        )
    lobes = lobes[lobes["order"] > 1]
    running = lobes[lobes["speed_rpm"].isin(orbits["speed_rpm"])]
    passed = (
        (running if len(running) else lobes).groupby("support")[["x", "y"]].max().max(axis=1).sum()
    )
    return Limit(spare / max(passed, 1e-9), f"from {aim}"), ""


def _as_simulated(spindle: SpindleResults, name: str) -> tuple[Limit | None, str]:
    """Return a collar's run-out as the orbit has it, if that keeps the wanted error motions."""
    wanted, orbit, orbits = (
        spindle.section.wanted,
        spindle.section.orbit,
        spindle.table("error_motion"),
    )
    aims = {"axial_total": wanted.axial_error_motion, "face_total": wanted.face_error_motion}
    aims = {column: aim for column, aim in aims.items() if aim}
    if not (aims and orbit and len(orbits) and spindle.section.supports_on(name)):
        return None, ""
    if any(_worst(orbits, column) > (aim or 0) for column, aim in aims.items()):
        return None, "The predicted orbit misses the wanted axial or face error motion."
    if not (run_out := 2 * sum(abs(each.amplitude) for each in orbit.collar_errors)):
        return (
            None,
            (
                "The wanted axial or face error motion was judged with a perfect collar; give"
                " orbit.collar_errors."
            ),
        )
    return Limit(run_out, "as in the orbit, which keeps the wanted error motion"), ""
