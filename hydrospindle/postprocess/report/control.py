"""The control's part of the page: three loops and a schedule."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import Caution, grave_warnings, point_cautions
from hydrospindle.postprocess.report.chapter import Chapter, Guard, Titled
from hydrospindle.postprocess.report.charts import legend, plot_lines
from hydrospindle.postprocess.report.figures import BLUE, INK, ORANGE, RED, embed
from hydrospindle.postprocess.report.results import sample
from hydrospindle.postprocess.report.spindle_results import FREQUENCY, describe
from hydrospindle.postprocess.report.tables import table
from hydrospindle.results.table import read_table
from hydrospindle.study.control import ControlSection

_ORBIT = q.micrometres("orbit", "Orbit")
_TIME = q.Quantity("time", "Time", "s")
_GAIN = q.Quantity("gain", "Gain", "%", 100, resolution=0.05)
_GREY = "#8b949e"


def control_chapter(section: ControlSection, folder: Path, guard: Guard) -> Chapter:
    """A part for each table that is there."""
    chapter = Chapter("Control")
    for name, add in (
        ("schedule", _schedule),
        ("valves", _valves),
        ("closures", _closures),
        ("relay", _relay),
        ("stepper", _stepper),
    ):
        if (folder / f"{name}.csv").exists():
            with guard(f"The part on {name}"):
                add(
                    chapter,
                    read_table(folder / f"{name}.csv"),
                    folder,
                    section.allowed_orbit or 0.0,
                )
    return chapter


def _warn(chapter: Chapter, rows: pd.DataFrame, what: str) -> None:
    chapter.warn_of(what, point_cautions(rows, (q.SPEED, q.CLOSURE)))


def _warned(rows: pd.DataFrame) -> list[str]:
    return [", ".join(grave_warnings(rows.iloc[[row]])) for row in range(len(rows))]


def _schedule(chapter: Chapter, rows: pd.DataFrame, folder: Path, allowed: float) -> None:
    solved = rows[rows["status"] == Status.OK]
    _warn(chapter, solved, "scheduled duties")
    if len(solved) < len(rows):
        unserved = rows.drop(solved.index)
        meaning = "No closure among the points keeps the limits there."
        where = f"{len(unserved)} of {len(rows)} duties: speed {q.SPEED.values(unserved)}"
        chapter.cautions.append(Caution("Duties outside the limits", meaning, where, True))
    if len(solved):
        fixed = solved["fixed_closure"].iloc[0]
        text = f"Closures of {q.CLOSURE.span(solved)} give {q.STIFFNESS.span(solved)}. "
        text += (
            f"The best fixed closure is {q.CLOSURE(fixed)}; the schedule gains up to"
            f" {_GAIN(solved['gain'].max())} over it, and {_GAIN(solved['gain'].mean())} on"
            " average."
            if pd.notna(fixed)
            else "No fixed closure keeps the limits in all of these duties."
        )
        chapter.findings.append(("Schedule", text))
    loads = solved.assign(load=(solved["load_x"] ** 2 + solved["load_y"] ** 2) ** 0.5)
    if solved["speed_rpm"].nunique() > 1:
        figure = Figure(figsize=(11, 3.2))
        for axes, shown in zip(
            figure.subplots(1, 3), (q.CLOSURE, q.STIFFNESS, q.POWER), strict=True
        ):
            plot_lines(axes, loads, q.SPEED, shown, q.LOAD)
        for line, (_, own) in zip(figure.axes[0].lines, loads.groupby("load"), strict=False):
            if loads["load"].nunique() == len(figure.axes[0].lines):
                own = own.sort_values("speed_rpm")
                figure.axes[1].plot(
                    own["speed_rpm"], 1e-6 * own["fixed_stiffness"], ":", color=line.get_color()
                )
        legend(figure, q.LOAD)
        chapter.blocks.append(
            embed(figure, "The schedule", "A dotted line is the best fixed closure.")
        )
    rows = sample(rows, 40)
    columns = [
        q.SPEED,
        q.LOAD_X,
        q.LOAD_Y,
        q.CLOSURE,
        q.NUT_ANGLE,
        q.STIFFNESS,
        _GAIN,
        q.POWER,
        q.RISE,
        q.MIN_FILM,
    ]
    found = table(rows.drop(columns="status"), [c for c in columns if rows[c.column].notna().any()])
    held = [
        "; ".join(
            filter(None, [f"held by {w.replace('_', ' ').replace(';', ', ')}" * bool(w), said])
        )
        for w, said in zip(rows["held_by"].fillna(""), _warned(rows), strict=True)
    ]
    note = (
        "Come to each angle while tightening: friction leaves another closure on the way out."
        " The whole table is control/schedule.csv."
    )
    chapter.blocks.append(
        Titled("For the machine's controller", replace(found, notes=held * any(held)), note)
    )


def _valves(chapter: Chapter, rows: pd.DataFrame, folder: Path, allowed: float) -> None:
    _warn(chapter, rows, "valve loops")
    if (row := rows.iloc[0])["status"] != Status.OK:
        return
    phase = row["phase_margin_deg"]
    text = (
        f"At {describe(row)}, a gain of {q.rounded(0.06 * row['gain'], 2)} L/min per µm has"
        " margins of"
        f" {row['gain_margin_db']:.1f} dB and {f'{phase:.0f}°' if phase < 180 else 'any phase'},"
        f" which {'meets' if row['meets_rule'] else 'breaks'} the rule of 8 dB and 30°."
    )
    figure, loop = Figure(figsize=(11, 3.3)), read_table(folder / "valve_loop.csv")
    panels = figure.subplots(1, 2 + int(row["stable"]))
    top = 30 * (row["phase_crossover_hz"] if pd.notna(row["phase_crossover_hz"]) else 1e3)
    loop = loop[loop["frequency_hz"].between(top / 1e4, top)]
    for number, colour in (("1", BLUE), ("2", ORANGE)):
        panels[0].loglog(loop["frequency_hz"], loop[f"gain_{number}"], color=colour)
        panels[1].semilogx(loop["frequency_hz"], loop[f"phase_{number}_deg"], color=colour)
    for axes, title, level in zip(
        panels, ("Open loop's gain", "Its phase, °"), (1, -180), strict=False
    ):
        axes.axhline(level, color=INK, lw=0.8)
        axes.set(title=title, xlabel=FREQUENCY.axis)
    if row["stable"]:
        step = read_table(folder / "valve_step.csv")
        step = step[step["time"] <= (3 * row["settling_time"] if row["settling_time"] > 0 else 1e9)]
        for name, colour, label in (
            ("journal_alone", _GREY, "Without"),
            ("journal", BLUE, "With valves"),
        ):
            panels[2].plot(1e3 * step["time"], 1e6 * step[name], color=colour, label=label)
        panels[2].set(title="The journal after a step, µm", xlabel="Time, ms")
        panels[2].legend()
        text += (
            f" Under the cut, the journal moves {_ORBIT(row['journal'])} in place of"
            f" {_ORBIT(row['journal_alone'])}, and the nose {_ORBIT(row['nose'])} in place of"
            f" {_ORBIT(row['nose_alone'])}. It overshoots by {100 * row['overshoot']:.0f} % and"
            " settles"
            f" in {q.rounded(1e3 * row['settling_time'])} ms, with up to"
            f" {q.FLOW(row['peak_flow'])} in a valve."
        )
    else:
        chapter.cautions.append(
            Caution("Unstable loop", "The valves make a motion grow.", "Lower their gain", True)
        )
    if row["saturates"] == 1:
        meaning = "The step asks for more than largest_flow, so the real loop does less than this."
        chapter.cautions.append(Caution("Valves saturate", meaning, "Lower their gain", True))
    chapter.findings.append(("Flow valves", text))
    caption = (
        "The two lines are the loop's characteristic loci: with rotation, a forward and a"
        " backward whirl."
    )
    chapter.blocks.append(embed(figure, "Flow valves", caption))


def _closures(chapter: Chapter, rows: pd.DataFrame, folder: Path, allowed: float) -> None:
    _warn(chapter, rows, "closures under the cut")
    if rows["orbit"].notna().any():
        nose = q.micrometres("nose_orbit", "")
        text = (
            f"At {q.SPEED(rows['speed_rpm'][0])}, closures of {q.CLOSURE.span(rows)} give the"
            " journal"
            f" an orbit of {_ORBIT.span(rows)} and the nose one of {nose.span(rows)}. The journal"
            " is"
            f" allowed {replace(_ORBIT, given=True)(allowed)}."
        )
        chapter.findings.append(("Orbit", text))


def _relay(chapter: Chapter, rows: pd.DataFrame, folder: Path, allowed: float) -> None:
    row = rows.iloc[0]
    if row["outcome"] != "cycles":
        words = {
            "not_needed": "The first closure keeps the orbit already, so the nut stays there.",
            "not_reached": "No closure gives the allowed orbit, so the nut runs to its end.",
            "runs_away": "The nut overshoots the stiffest closure and runs on. Slow it down.",
        }
        chapter.findings.append(("Relay", words.get(row["outcome"], "The spindle has no answer.")))
        return

    def cycle(prefix: str) -> str:
        nut, orbit = (
            q.NUT_ANGLE(row[f"{prefix}nut_amplitude_deg"]),
            _ORBIT(row[f"{prefix}orbit_amplitude"]),
        )
        return (
            f"{FREQUENCY(row[f'{prefix}frequency_hz'])}, by ±{nut} of the nut and ±{orbit} of orbit"
        )

    text = (
        f"It reaches a closure of {q.micrometres('', '')(row['closure'])} in"
        f" {_TIME(row['approach_time'])}, and then"
        f" cycles at {cycle('')}. The describing function gives {cycle('predicted_')}; the linear"
        f" links leave a third harmonic of {100 * row['predicted_third_harmonic']:.0f} %."
    )
    chapter.findings.append(("Relay", text))
    figure, trace = Figure(figsize=(11, 2.8)), read_table(folder / "relay_trace.csv")
    trace, (nut, orbit) = trace.iloc[: len(trace) // 2], figure.subplots(1, 2)
    nut.plot(trace["time"], trace["pinion_angle_deg"], color=_GREY, lw=1, label="Drive")
    nut.plot(trace["time"], trace["nut_angle_deg"], color=BLUE, label="Nut")
    nut.set(title="Angle, °", xlabel=_TIME.axis)
    orbit.plot(trace["time"], _ORBIT.of(trace), color=BLUE)
    orbit.axhline(1e6 * allowed, color=RED, ls="--", lw=1, label="Allowed")
    orbit.set(title=_ORBIT.axis, xlabel=_TIME.axis)
    figure.legend(loc="outside lower center", ncols=3)
    caption = (
        f"The play is {q.NUT_ANGLE(row['play_deg'])}: the gear's backlash, and what the cone's"
        " friction adds."
    )
    chapter.blocks.append(embed(figure, "Relay and cylinder", caption))


def _stepper(chapter: Chapter, rows: pd.DataFrame, folder: Path, allowed: float) -> None:
    moves, last = rows[rows["move"] == "close"], rows[rows["move"] != "return"].iloc[-1]
    if pd.isna(last["orbit"]):
        text = "The spindle has no answer."
    elif last["reached"] and moves.empty:
        text = "The first closure keeps the orbit already, so it makes no move."
    else:
        text = (
            f"It {'reaches' if last['reached'] else 'does NOT reach'} the allowed orbit:"
            f" {len(moves)}"
            f" move{'s' * (len(moves) != 1)} with {moves['pulses'].sum():,.0f} pulses, in"
            f" {_TIME(last['time'])}, down to {_ORBIT(last['orbit'])}."
        )
        columns = [
            q.Quantity("pulses", "Pulses", "", given=True),
            _TIME,
            q.NUT_ANGLE,
            q.micrometres("closure", "Closure"),
            _ORBIT,
            q.Quantity("motor_torque", "Motor torque", "N·m"),
        ]
        rows = sample(rows, 20)
        found = replace(table(rows, columns), names=list(rows["move"].str.capitalize()))
        chapter.blocks.append(
            Titled("Stepper and nut", found, "The first move and the return take up the backlash.")
        )
    chapter.findings.append(("Stepper", text))
