"""A thrust bearing's part of the page."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import point_cautions
from hydrospindle.postprocess.report.charts import legend, plot_lines
from hydrospindle.postprocess.report.conclusions import restrictor_sentence
from hydrospindle.postprocess.report.figures import Picture, embed
from hydrospindle.postprocess.report.results import sample
from hydrospindle.postprocess.report.tables import MOST_ROWS, overview, table
from hydrospindle.results.table import read_table
from hydrospindle.study.thrust import ThrustSection

AXIAL_LOAD = q.Quantity("load_z", "Axial load", "N", given=True, resolution=5e-3)
_Z = q.Quantity("z", "Shaft z", "µm", 1e6, resolution=5e-4)


def thrust_points(folder: Path) -> pd.DataFrame:
    """Its points.csv, with the columns that the pages derive."""
    points = read_table(folder / "points.csv")
    return points.assign(
        stiffness=points["k_zz"],
        damping=points["c_zz"],
        power=points["friction_power"] + points["pumping_power"],
    )


def thrust_part(section: ThrustSection, folder: Path) -> dict[str, object]:
    """Its conclusions, warnings, chart and table."""
    points = thrust_points(folder)
    solved, findings = points[points["status"] == Status.OK], []
    figures: list[Picture] = []
    if len(solved):
        thinnest = solved.loc[solved["min_film"].idxmin()]
        load = AXIAL_LOAD(thinnest["load_z"])
        where = f"{q.SPEED(thinnest['speed_rpm'])} with an axial load of {load}"
        costs = f"Flow is {q.FLOW.span(solved)}, and power {q.POWER.span(solved)}."
        findings = [
            ("Stiffness", f"Along the axis it is {q.STIFFNESS.span(solved)}."),
            ("Oil and power", f"{costs} The oil warms by {q.RISE.span(solved)}."),
            ("Film", f"The thinnest is {q.MIN_FILM(thinnest['min_film'])}, at {where}."),
        ]
    limits = read_table(folder / "capacity.csv")
    carried = limits["load_z"] * np.sign(limits["z"])
    if (carried > 0).all():
        least = q.CAPACITY(carried.min())
        findings.append(("Load", f"It carries {least} either way, keeping half the gap as film."))
    elif unsolved := carried.isna().sum():
        text = (
            f"The load capacity is not known: {unsolved} of its {len(limits)} cases have no answer."
        )
        findings.append(("Load", text))
    else:
        findings.append(("Load", "At some speed, it carries no load that keeps half the gap."))
    findings.append(("Restrictors", restrictor_sentence(read_table(folder / "restrictors.csv"))))
    if solved["speed_rpm"].duplicated().any() or solved["load_z"].duplicated().any():
        along, across = (
            (AXIAL_LOAD, q.SPEED)
            if solved["speed_rpm"].duplicated().any()
            else (q.SPEED, AXIAL_LOAD)
        )
        figure = Figure(figsize=(11, 3.2))
        for axes, shown in zip(
            figure.subplots(1, 4), (q.STIFFNESS, q.MIN_FILM, q.FLOW, q.POWER), strict=True
        ):
            plot_lines(axes, solved, along, shown, across)
        legend(figure, across)
        figures.append(
            embed(figure, f"Against {along.label.lower()}", "A positive load acts toward +z.")
        )
    columns = [q.SPEED, AXIAL_LOAD, _Z, q.MIN_FILM, q.STIFFNESS, q.DAMPING, q.FLOW, q.POWER, q.RISE]
    return {
        "overview": overview(points),
        "count": len(points),
        "solved": len(solved),
        "conditions": f"Over all points, with {q.GAP(section.clearance)} of gap at each pad",
        "conclusions": findings,
        "cautions": point_cautions(points, (q.SPEED, AXIAL_LOAD), thrust=True),
        "figures": figures,
        "points": table(sample(points, MOST_ROWS), columns),
    }
