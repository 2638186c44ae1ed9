"""The measured parts, and the measured bearing beside the ideal one."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.chapter import Chapter, Titled
from hydrospindle.postprocess.report.figures import Picture, embed
from hydrospindle.postprocess.report.results import BearingResults, sample
from hydrospindle.postprocess.report.tables import table
from hydrospindle.postprocess.roundness_plots import label_of, polar_plot, spectrum_plot
from hydrospindle.results.points import softest

_COLUMNS = {
    "least_squares": "Least squares",
    "minimum_zone": "Minimum zone",
    "circumscribed": "Circumscribed",
    "inscribed": "Inscribed",
    "left_out": "Left out of the gap",
}
_SIZE = q.Quantity("least_squares", "", "µm", 1e6, resolution=5e-4)
# A trace that the gap function misses by this share of the gap deserves a word.
_ROUGH = 0.05


def measured_chapter(results: BearingResults) -> list[Chapter]:
    """If the bore or the journal is measured."""
    sections = results.optional("roundness.csv" if results.section.measured else None)
    if sections is None:
        return []
    chapter = Chapter("Measured form")
    for part, rows in sections.groupby("part"):
        chapter.findings.append((f"Measured {part}", _form(results, str(part), rows)))
        chapter.blocks.append(_picture(results, str(part), sample(rows, 7)))
    columns = [replace(_SIZE, column=key, label=label) for key, label in _COLUMNS.items()]
    shown = sample(sections, 24)
    names = [
        f"{row.part.title()}, {label_of(row.z, int(row.section)).lower()}"
        for row in shown.itertuples()
    ]
    numbers = replace(
        table(shown, [*columns, q.Quantity("slots", "Slots", "", given=True)]), names=names
    )
    note = "Roundness about each reference circle, unfiltered and without the slots."
    chapter.blocks.append(Titled("Each section", numbers, note))
    if (ideal := results.optional("ideal.csv")) is not None:
        _beside_ideal(chapter, results, ideal)
    return [chapter]


def _form(results: BearingResults, part: str, rows: pd.DataFrame) -> str:
    whole, orders = rows.iloc[0], results.section.measured[part][1]
    text = f"It is out of round by {_SIZE.span(rows)}"
    if pd.notna(whole["taper"]):
        text += f", and its radius is {_SIZE(abs(whole['taper']))}"
        text += f" {'larger' if whole['taper'] > 0 else 'smaller'} at the front section"
        text += " than at the rear one"
    if pd.notna(whole["barrel"]):
        shape = "barrel" if whole["barrel"] > 0 else "waist"
        text += f", with {_SIZE(abs(whole['barrel']))} of {shape}"
    text += f". The gap has its harmonics up to order {orders}."
    if (left := rows["left_out"].max()) > _ROUGH * results.points["gap"].min():
        text += (
            f" That misses the trace by up to {_SIZE(left)}; the real film can be so much thinner."
        )
    return text


def _picture(results: BearingResults, part: str, rows: pd.DataFrame) -> Picture:
    profiles, spectra = {}, []
    traces, harmonics = results.optional("profiles.csv"), results.optional("harmonics.csv")
    assert traces is not None and harmonics is not None
    for row in rows.itertuples():
        trace, own = (
            t[(t["part"] == part) & (t["section"] == row.section)] for t in (traces, harmonics)
        )
        label = label_of(row.z, int(row.section))
        profiles[label] = np.radians(trace["phi_deg"].to_numpy()), trace["deviation"].to_numpy()
        spectra.append(own["amplitude"].to_numpy()[1:30])
    figure = Figure(figsize=(11, 4.8))
    polar_plot(figure.add_subplot(1, 2, 1, projection="polar"), profiles)
    spectrum_plot(figure.add_subplot(1, 2, 2), spectra)
    if len(profiles) > 1:
        figure.legend(loc="outside lower center", ncols=7)
    return embed(figure, f"The {part}", "0° is +x and 90° is +y. A break in a line is a slot.")


def _beside_ideal(chapter: Chapter, results: BearingResults, ideal: pd.DataFrame) -> None:
    ideal = ideal.set_axis(ideal["row"].astype(int) - 1).assign(stiffness=lambda t: softest(t, "k"))
    rows, columns = results.points.loc[ideal.index], [q.ROW, q.SPEED, q.GAP, q.LOAD]
    changes = []
    for each in (q.STIFFNESS, q.MIN_FILM, *[q.FLOW] * bool(results.section.supply)):
        change = rows[each.column] / ideal[each.column].where(ideal[each.column] > 0) - 1
        rows = rows.assign(
            **{f"ideal_{each.column}": ideal[each.column], f"{each.column}_change": change}
        )
        percent = q.Quantity(f"{each.column}_change", "Change", "%", 100, resolution=0.05)
        columns += [each, replace(each, column=f"ideal_{each.column}", label="If ideal"), percent]
        changes += [f"{each.label.lower()} by {percent.span(rows)}"] * int(change.notna().any())
    text = f"The measured errors change {', '.join(changes)}." if changes else ""
    if lost := int(((rows["status"] != "ok") & (ideal["status"] == "ok")).sum()):
        text += f" They leave no answer at {lost} of {len(rows)} points that have one without them."
    chapter.findings += [("Beside the ideal", text.strip())] * bool(text)
    note = "The ideal bearing has all else of the study, also any errors that it states in numbers."
    chapter.blocks.append(
        Titled("Beside the ideal bearing", table(sample(rows, 10), columns), note)
    )
