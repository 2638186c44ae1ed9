"""The spindle's part of the page."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from hydrospindle.design.rules import shaft_rules
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report import spindle_results as s
from hydrospindle.postprocess.report.cautions import Caution, point_cautions
from hydrospindle.postprocess.report.chapter import Chapter, Guard, Titled
from hydrospindle.postprocess.report.mode_figures import (
    campbell,
    lobe_chart,
    mode_shapes,
    nose_response,
)
from hydrospindle.postprocess.report.orbits import orbit_chapter, vibration_chapter
from hydrospindle.postprocess.report.results import sample
from hydrospindle.postprocess.report.rules import broken_rules
from hydrospindle.postprocess.report.shaft_figures import shaft_drawing, stiffness_charts
from hydrospindle.postprocess.report.tables import table

_MOVE = q.micrometres("", "")


def spindle_chapter(results: s.SpindleResults, guard: Guard) -> Chapter:
    """Its conclusions, warnings, figures and tables."""
    chapter, solved = Chapter("Spindle"), len(results.solved) > 0
    placed = (q.SPEED, *[q.CLOSURE] * int(results.summary["closure"].any()))
    for name, noun in (("summary", "cases"), ("error_motion", "orbits")):
        chapter.warn_of(noun, point_cautions(results.table(name), placed))
    if solved:
        chapter.findings += [*_statics(results), *_dynamics(results)]
        chapter.cautions += critical_speeds(results)
    for chart in (
        shaft_drawing,
        *[stiffness_charts, campbell, mode_shapes, nose_response, lobe_chart] * solved,
    ):
        with guard(f"The figure {chart.__name__}"):
            chapter.blocks += chart(results)
    chapter.blocks[1:1] = _tables(results, placed) if solved else []
    for make in (orbit_chapter, vibration_chapter):
        with guard(f"The {make.__name__.replace('_', ' ')}"):
            for more in make(results):
                chapter.findings += more.findings
                chapter.cautions += more.cautions
                chapter.blocks += more.blocks
    if rules := list(shaft_rules(results.section)):
        chapter.findings.append(broken_rules(rules))
    return chapter


def _statics(results: s.SpindleResults) -> list[tuple[str, str]]:
    top, parts = results.headline, results.at("compliance").set_index("source")
    shares = (parts["x"] + parts["y"]).sort_values(ascending=False)
    split = ", ".join(f"{name} ({100 * v / shares.sum():z.0f} %)" for name, v in shares.items())
    axial = f", and {s.NOSE(top[s.NOSE_Z.column])} along the axis" * pd.notna(top[s.NOSE_Z.column])
    text = (
        f"At {s.describe(top)}, the nose has {s.NOSE(top[s.NOSE.column])} in the softer of x and"
        f" y{axial}. Its radial compliance arises in: {split}."
    )
    if len(results.solved) > 1:
        text += f" Over all cases, it has {s.NOSE.span(results.solved)}."
    sag = f"({_MOVE.number(top['nose_x'])}, {_MOVE.number(top['nose_y'])}) µm"
    loading = results.section.loading
    causes = {"its weight": any(loading.gravity), "the loads": loading.forces}
    causes["the cutting force"] = any(loading.cutting)
    findings = [("Stiffness", text)]
    if under := " and ".join(name for name, given in causes.items() if given):
        findings.append(("Deflection", f"Under {under}, the nose moves by {sag}."))
    if pd.notna(top["best_span"]):
        gain = top["stiffness_at_best_span"] * shares.sum() / 2 - 1
        text = f"The best is {s.SPAN(top['best_span'])}, against {s.SPAN(top['span'])} as built;"
        text += f" it would gain {100 * gain:.0f} %."
        tried = results.at("span")["span"]
        at_an_end = len(tried) and not 1.01 * tried.min() < top["best_span"] < 0.99 * tried.max()
        text += " That is an end of the range tried." * bool(at_an_end)
        kept = f"No span is stiffer than the {s.SPAN(top['span'])} as built."
        findings.append(("Span", text if gain >= 0.005 else kept))
    return findings


def _dynamics(results: s.SpindleResults) -> list[tuple[str, str]]:
    top, rows, findings = results.headline, results.solved, []
    if pd.notna(first := top["first_frequency_hz"]):
        times = first * 60 / abs(top["speed_rpm"]) if top["speed_rpm"] else np.nan
        text = f"The first bending mode is at {s.FIRST(first)}"
        text += f", {q.rounded(times, 2)} times the speed. " if times > 0 else ". "
        bending = results.at("modes").query("kind == 'bending'")
        own, least = bending.iloc[0], bending.loc[bending["damping_ratio"].idxmin()]
        text += f"It is damped by {s.LEAST_DAMPING(own['damping_ratio'])}"
        if s.LEAST_DAMPING(least["damping_ratio"]) != s.LEAST_DAMPING(own["damping_ratio"]):
            text += f"; the least damped, at {s.FREQUENCY(least['frequency_hz'])},"
            text += f" by {s.LEAST_DAMPING(least['damping_ratio'])}"
        text += ". "
        if len(films := results.at("modes").query("kind == 'film'")):
            text += (
                f"The roots at {s.FREQUENCY.span(films)}, damped by"
                f" {s.LEAST_DAMPING(films['damping_ratio'].min())} or more, belong to the films,"
                " whose oil drags a displaced journal round; they are not bending modes. "
            )
        unstable = int((rows["stable"] == 0).sum())
        text += (
            f"{unstable} of {len(rows)} cases are unstable." if unstable else "No case is unstable."
        )
        if len(response := results.at("response")) and top["least_damping_ratio"] > 0:
            peaks = response[["amplitude_xx", "amplitude_yy"]].max(axis=1)
            text += (
                f" The nose is softest at {s.FREQUENCY(response['frequency_hz'][peaks.idxmax()])},"
                f" with {s.NOSE(1 / peaks.max())}."
            )
        findings.append(("Modes", text))
    if rows["unbalance"].gt(0).any():
        worst = rows.loc[rows["unbalance"].idxmax()]
        text = f"At the listed speeds, it moves the nose by up to ±{_MOVE(worst['unbalance'])},"
        text += f" at {s.describe(worst)}."
        findings.append(("Unbalance", text))
    if pd.notna(top["scatter_x"]):
        pair = f"{_MOVE(top['scatter_x'])} along x and {_MOVE(top['scatter_y'])} along y"
        findings.append(("Cutting", f"The force's scatter gives standard deviations of {pair}."))
    return findings


def critical_speeds(results: s.SpindleResults) -> list[Caution]:
    """Where a lightly damped mode lies between two listed speeds, the tables miss its peak."""
    modes, found = results.table("modes"), list[float]()
    modes = modes.query("kind == 'bending' and whirl != 'backward' and damping_ratio < 0.3")
    for closure, cases in results.solved.groupby("closure"):
        own, speeds = modes[modes["closure"] == closure], sorted(set(cases["speed_rpm"].abs()))
        for low, high in pairwise(speeds):
            before, after = (
                60 * own["frequency_hz"][own["speed_rpm"].abs() == n] for n in (low, high)
            )
            if after.lt(high).any():
                found += list(before[before.between(low, high, "neither")])
    meaning = (
        "A mode with little damping is met between two listed speeds, and the response there can be"
        " far larger than any shown. List speeds around it."
    )
    where = f"Near {q.SPEED.span(pd.DataFrame({'speed_rpm': found}).round(-1))}" if found else ""
    return [Caution("A critical speed lies in the range", meaning, where, True)] if found else []


def _tables(results: s.SpindleResults, placed: tuple[q.Quantity, ...]) -> list[Titled]:
    def filled(rows: pd.DataFrame, columns: list[q.Quantity]) -> list[q.Quantity]:
        return [each for each in columns if rows[each.column].notna().any()]

    rows, supports = sample(results.summary, 16), results.at("supports")
    columns = [s.NOSE_X, s.NOSE_Y, s.NOSE_Z, s.FIRST, s.LEAST_DAMPING, s.UNBALANCE]
    columns += [q.MIN_FILM, q.FLOW, q.POWER]
    carried = [q.Quantity(f"force_{a}", f"Force {a}", "N", resolution=5e-3) for a in "xyz"]
    carried += [q.micrometres(a, f"Shaft {a}") for a in "xy"]
    carried += [q.Quantity(f"tilt_{a}", f"Tilt {a}", "µrad", 1e6, resolution=5e-4) for a in "xy"]
    carried += [q.Quantity(f"k_{a}{a}", f"Stiffness {a}", "N/µm", 1e-6) for a in "xyz"]
    held = table(supports, filled(supports, [*carried, q.MIN_FILM]))
    return [
        Titled(
            "Key figures",
            table(rows, [*placed, *filled(rows, columns)]),
            "Flow and power are those of all its bearings. " * int(rows["power"].notna().any())
            + "The least damping is among all bending modes and film roots."
            + " All cases are in summary.csv.",
        ),
        Titled(
            "Supports",
            replace(held, names=list(supports["support"])),
            f"At {s.describe(results.headline)}. The forces are those on the shaft.",
        ),
    ]
