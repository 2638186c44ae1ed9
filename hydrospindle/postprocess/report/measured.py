"""The report's chapter on a measured bore or journal, and what its form does to the bearing."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.blocks import Chapter, tabulate
from hydrospindle.postprocess.report.figures import Picture, add_legend, embed
from hydrospindle.postprocess.report.results import BearingResults, sample
from hydrospindle.postprocess.roundness_plots import label_of, polar_plot, spectrum_plot
from hydrospindle.results.points import softest
from hydrospindle.results.table import read_table

_ROUNDNESS = q.micrometres("least_squares", "Least-squares circle")
_COLUMNS = [
    _ROUNDNESS,
    q.micrometres("minimum_zone", "Minimum-zone circles"),
    q.micrometres("circumscribed", "Circumscribed circle"),
    q.micrometres("inscribed", "Inscribed circle"),
    q.micrometres("left_out", "Form left out of the film model"),
    q.Quantity("slots", "Number of slots", "", given=True),
]
# The report says so if the film model misses a trace by this fraction of the radial clearance.
_NOTABLE_MISS = 0.05


def measured_chapter(results: BearingResults) -> list[Chapter]:
    """Return the chapter if the bore or the journal was measured, or else nothing."""
    if (
        sections := results.optional("roundness.csv" if results.section.measured else None)
    ) is None:
        return []
    chapter = Chapter("Measured form")
    for part, rows in sections.groupby("part"):
        chapter.conclude(f"Measured {part}", *_form(results, str(part), rows))
        chapter.blocks.append(_picture(results, str(part), sample(rows, 7)))
    rows = sample(sections, 24)
    names = [
        f"{r.part.title()}, {label_of(r.z, int(r.section)).lower()}" for r in rows.itertuples()
    ]
    note = "The roundness about each kind of reference circle, unfiltered and without the slots."
    chapter.blocks.append(tabulate("Roundness of each section", rows, _COLUMNS, note, names))
    if (ideal := results.optional("ideal.csv")) is not None:
        _add_comparison(chapter, results, ideal)
    return [chapter]


def _form(results: BearingResults, part: str, rows: pd.DataFrame) -> Iterator[str]:
    """Yield the pieces of the finding on the form of one measured part."""
    taper, barrel = rows["taper"].iloc[0], rows["barrel"].iloc[0]
    yield f"The {part} is out of round by {_ROUNDNESS.span(rows)}."
    if pd.notna(taper):
        yield f"Its radius is {q.MICROMETRES(abs(taper))} {'larger' if taper > 0 else 'smaller'}"
        yield "at the front section than at the rear one."
    if pd.notna(barrel):
        yield f"It is {'barrelled' if barrel > 0 else 'waisted'} by {q.MICROMETRES(abs(barrel))}."
    yield f"The film model includes its harmonics up to order {results.section.measured[part][1]}."
    if (miss := rows["left_out"].max()) > _NOTABLE_MISS * results.points["gap"].min():
        yield f"These miss the trace by up to {q.MICROMETRES(miss)}, so the real film can be"
        yield "thinner than shown by that much."


def _picture(results: BearingResults, part: str, rows: pd.DataFrame) -> Picture:
    profiles, spectra = {}, []
    tables = [read_table(results.folder / name) for name in ("profiles.csv", "harmonics.csv")]
    for row in rows.itertuples():
        trace, harmonics = (t[(t["part"] == part) & (t["section"] == row.section)] for t in tables)
        label = label_of(row.z, int(row.section))
        profiles[label] = np.radians(trace["phi_deg"].to_numpy()), trace["deviation"].to_numpy()
        spectra.append(harmonics["amplitude"].to_numpy()[1:30])
    figure = Figure(figsize=(11, 4.8))
    polar_plot(figure.add_subplot(1, 2, 1, projection="polar"), profiles)
    spectrum_plot(figure.add_subplot(1, 2, 2), spectra)
    if len(profiles) > 1:
        add_legend(figure)
    caption = "In the polar plot, 0° is +x and 90° is +y. A line is interrupted at each slot."
    return embed(figure, f"Profile and harmonics of the {part}", caption)


def _add_comparison(chapter: Chapter, results: BearingResults, ideal: pd.DataFrame) -> None:
    """Add a finding and a table that compare the measured bearing with the ideal one."""
    ideal = ideal.set_axis(ideal["row"].astype(int) - 1).assign(stiffness=lambda t: softest(t, "k"))
    rows, columns = results.points.loc[ideal.index], [q.ROW, q.SPEED, q.CLEARANCE, q.LOAD]
    changes, sentences = [], []
    for each in (q.STIFFNESS, q.MIN_FILM, *([q.FLOW] if results.section.supply else [])):
        name = each.column
        without, change = each.like(f"ideal_{name}", "Ideal"), q.percent(f"{name}_change", "Change")
        rows[without.column] = ideal[name]
        rows[change.column] = rows[name] / ideal[name].where(ideal[name] > 0) - 1
        columns += [each, without, change]
        if q.with_values(rows, [change]):
            changes.append(f"the {each.label.lower()} by {change.span(rows)}")
    if changes:
        sentences.append(f"The measured errors change {q.listed(changes)}.")
    if lost := int(((rows["status"] != "ok") & (ideal["status"] == "ok")).sum()):
        sentences.append(f"{lost} of {len(rows)} points have a solution only without these errors.")
    if sentences:
        chapter.conclude("Effect of the form", *sentences)
    note = "The ideal bearing lacks the measured errors, but keeps any that are given as numbers."
    table = tabulate("Comparison with the ideal bearing", sample(rows, 10), columns, note)
    chapter.blocks.append(table)
