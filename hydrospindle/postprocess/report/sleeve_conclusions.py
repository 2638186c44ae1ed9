"""What a designer should take away about the sleeve."""

import math

import numpy as np
import pandas as pd

from hydrospindle.model.gap import GapFunction
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.results import BearingResults, describe_point


def sleeve_conclusions(results: BearingResults) -> list[tuple[str, str]]:
    """A topic and a sentence for each finding."""
    if results.sleeve is None:
        return []
    row, findings = results.sleeve.iloc[-1], []
    if results.coupling is not None and len(results.solved):
        findings.append(("Give", _give(results)))
    clamps = row["greatest_closure"] >= results.section.radial_clearance
    findings += [
        ("Adjustment", _drive(row)),
        ("Bore", _form(row) + " That clamps the journal." * int(clamps)),
    ]
    if any(len(term.shapes) > 1 for term in results.gap.sleeve or ()):
        uneven = (
            "The sleeve was solved as a whole ring: its pads differ, or its mesh has all of them."
            " A STEP model is then meshed more coarsely; expect some 10 % in stress and force."
        )
        findings.append(("Symmetry", uneven))
    if results.gap.clamping:
        findings.append(("Clamping", _clamping(results.gap)))
    if "sleeve_stress" in row:
        findings.append(("Strength", _strength(results, row)))
    return findings


def _give(results: BearingResults) -> str:
    row, solved = results.headline.iloc[-1], results.solved
    most = solved.loc[solved["give"].idxmax()]
    if q.STIFFNESS(row["rigid_stiffness"]) == q.STIFFNESS(row["stiffness"]) and most["give"] < 1e-8:
        return "The bore's own give is included, and too small to show."
    text = (
        "The figures include the bore's own give. Held rigid, its stiffness would be"
        f" {q.STIFFNESS(row['rigid_stiffness'])} in place of {q.STIFFNESS(row['stiffness'])}, at"
        f" {q.SPEED(row['speed_rpm'])} and a {q.GAP(row['gap'])} gap."
    )
    return f"{text} It gives by up to {q.GIVE(most['give'])}, at {describe_point(most)}."


def _drive(row: pd.Series) -> str:
    start = f"A closure of {q.CLOSURE(row['closure'])} takes"
    effort = f"{q.NUT_FORCE(row['nut_force'])} and {q.NUT_TORQUE(row['nut_torque'])}"
    if "filler_pressure" in row:
        return (
            f"{start} {q.FILLER(row['filler_pressure'])} in the filler, where the monograph's rule"
            f" gives {q.FILLER(row['filler_pressure_by_rule'])}. The plunger moves by"
            f" {q.STROKE(row['draw'])}, with {effort} on its screw."
        )
    out = row["nut_force_letting_out"]
    back = (
        f"the pull drops to {q.NUT_FORCE(out)}"
        if out >= 0
        else f"it pushes with {q.NUT_FORCE(-out)}"
    )
    return (
        f"{start} {q.DRAW(row['draw'])} of draw: {q.NUT_ANGLE(row['nut_angle_deg'])} of the nut,"
        f" with {effort}. On the way out {back},"
        " and the closure at that draw differs by"
        f" {q.HYSTERESIS(row['hysteresis'])}."
    )


def _form(row: pd.Series) -> str:
    moved = q.LEAST_CLOSURE.change(row["least_closure"], row["greatest_closure"])
    if max(abs(row["taper"]), abs(row["barrel"])) < 5e-9:
        return f"At that closure the lands move in by {moved}, with no taper and no barrel."
    taper, barrel = q.TAPER(abs(row["taper"])), q.BARREL(abs(row["barrel"]))
    return (
        f"At that closure the lands move in by {moved}. The gap is"
        f" {taper} {'wider' if row['taper'] > 0 else 'narrower'} at the nose than at the rear, and"
        f" {barrel} {'wider' if row['barrel'] > 0 else 'narrower'} in the middle than at the ends."
    )


def _clamping(gap: GapFunction) -> str:
    across = np.linspace(-1, 1, 61)
    traces = [
        np.concatenate([shape(across, 0 * across + end) for shape in gap.clamping])
        for end in (-1, 1)
    ]
    rear, nose = (q.GIVE(np.ptp(trace)) for trace in traces)
    return f"The chuck leaves the bore out of round by {nose} at the nose and {rear} at the rear."


def _strength(results: BearingResults, row: pd.Series) -> str:
    assert results.section.sleeve is not None
    stress = np.fmax(row["sleeve_stress"], results.points["sleeve_stress"].max())
    factor = results.section.sleeve.material.yield_strength / stress
    text = f"At the study's points, the stress peaks at {q.STRESS(stress)}, a safety factor of"
    text += f" {factor:.2f} on yield."
    table = results.optional("fatigue.csv")
    if table is None or table["from_closure"].equals(table["to_closure"]):
        return text
    cycle = table.iloc[0]
    ends = q.CLOSURE.change(cycle["from_closure"], cycle["to_closure"])
    if math.isnan(cycle["life"]):
        return f"{text} Adjusted from {ends}, it yields, at {q.STRESS(cycle['peak_stress'])}."
    life = q.cycles(cycle["life"])
    if math.isinf(cycle["life"]):
        life = f"without limit, with a safety factor of {q.rounded(cycle['safety_factor'], 2)}"
    peak = cycle["peak_stress"]
    higher = f" reaches {q.STRESS(peak)} ({factor * stress / peak:.2f} on yield), and"
    text += f" Adjusted from {ends} and back, it{higher * int(peak > 1.01 * stress)} lasts {life}."
    added = stress > 1.05 * row["sleeve_stress"]
    return text + " That life leaves out the stress from load and heat." * int(added)
