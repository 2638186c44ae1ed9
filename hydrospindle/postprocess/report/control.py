"""The report's chapter on control: the schedule of closures, and the three control loops."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import figures
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.blocks import Chapter, Guard, tabulate
from hydrospindle.postprocess.report.cautions import Caution, serious_warnings
from hydrospindle.postprocess.report.charts import sweep_figure
from hydrospindle.postprocess.report.figures import BLUE, GREY, Picture, embed, new_figure
from hydrospindle.postprocess.report.results import (
    describe_case,
    describe_supply,
    nearest_supply,
    sample,
    solved_rows,
)
from hydrospindle.results.table import read_table, supply_of
from hydrospindle.study.control import ControlSection

_CONDITIONS = (q.SPEED, q.CLOSURE)
_ORBIT = q.micrometres("orbit", "Orbit radius")
_VALVE_GAIN = q.Quantity("gain", "Gain", "L/min per µm", 0.06, error=0.05)
_TIME = q.Quantity("time", "Time", "s")
_GAIN = q.percent("gain", "Gain over the best fixed closure")
_NO_SOLUTION = "The spindle has no solution, so this controller could not be simulated."
_RELAY_OUTCOMES = {
    "not_needed": "The orbit is within the allowed one at the first closure, so the nut stays put.",
    "not_reached": "No closure makes the orbit small enough, so the nut runs to its end.",
    "runs_away": "The nut overshoots the stiffest closure and runs on. Lower nut_speed.",
}


def control_chapter(section: ControlSection, folder: Path, guard: Guard) -> Chapter:
    """Return the chapter, with a part for each of the tables that is in this folder."""
    chapter, allowed = Chapter("Control"), section.allowed_orbit or 0.0
    adders: dict[str, Callable[[pd.DataFrame], None]] = {
        "schedule": lambda rows: _add_schedule(chapter, rows),
        "valves": lambda rows: _add_valves(chapter, rows, folder),
        "closures": lambda rows: _add_closures(chapter, rows, allowed),
        "relay": lambda rows: _add_relay(chapter, rows.iloc[0], folder, allowed),
        "stepper": lambda rows: _add_stepper(chapter, rows),
    }
    for name, add in adders.items():
        if (path := folder / f"{name}.csv").exists():
            with guard(f"The report's section on the {name}"):
                add(read_table(path))
    return chapter


def _add_schedule(chapter: Chapter, rows: pd.DataFrame) -> None:
    solved = solved_rows(rows)
    chapter.warn_of(solved, _CONDITIONS, "scheduled duties")
    if len(unserved := rows.drop(solved.index)):
        meaning = "At these speeds and loads, none of the study's closures meets the limits."
        where = f"{len(unserved)} of {len(rows)} duties: speed {q.SPEED.values(unserved)}"
        chapter.cautions.append(Caution("Duties outside the limits", meaning, where, True))
    if len(solved):
        text = f"Setting the closure for each speed and load, at {q.CLOSURE.span(solved)}, gives a"
        text += f" stiffness of {q.STIFFNESS.span(solved)}."
        fixed = solved["fixed_closure"].iloc[0]
        if (solved["closure"] == fixed).all():
            text += " The same closure is the best in every duty, so it need not be adjusted."
        elif pd.notna(fixed):
            most, mean = _GAIN(solved["gain"].max()), _GAIN(solved["gain"].mean())
            text += f" That is up to {most} more, and {mean} more on average, than with the best"
            text += f" fixed closure, which is {q.CLOSURE(fixed)}."
        else:
            text += " No single fixed closure meets the limits in all of these duties."
        chapter.conclude("Closure schedule", text)
    if solved["speed_rpm"].nunique() > 1:
        chapter.blocks.append(_schedule_chart(solved))
    rows, remarks = sample(rows, 40), []
    for number, limits in enumerate(rows["held_by"].fillna("")):
        named = limits.replace("_", " ").replace(";", ", ")
        words = [f"a stiffer closure is ruled out by {named}"] if limits else []
        remarks.append("; ".join(words + serious_warnings(rows.iloc[[number]])))
    columns = [q.SPEED, q.LOAD_X, q.LOAD_Y, *q.SUPPLY, q.CLOSURE, q.NUT_ANGLE]
    columns += [q.STIFFNESS, _GAIN, q.POWER]
    columns = q.with_values(rows, [*columns, q.TEMPERATURE_RISE, q.RUNNING_CLEARANCE, q.MIN_FILM])
    note = (
        "Always approach a nut angle by tightening: because of friction, the same angle gives"
        " another closure while loosening. The whole table is in control/schedule.csv."
    )
    table = tabulate(
        "Schedule for the machine's controller", rows.drop(columns="status"), columns, note
    )
    chapter.blocks.append(replace(table, remarks=remarks))


def _schedule_chart(solved: pd.DataFrame) -> Picture:
    rows = solved.assign(load=np.hypot(solved["load_x"], solved["load_y"])).sort_values("speed_rpm")
    rows = nearest_supply(rows, supply_of(first := solved.iloc[0]))
    figure = sweep_figure(rows, q.SPEED, (q.CLOSURE, q.STIFFNESS, q.POWER), q.LOAD)
    closure, stiffness, _ = figure.axes
    if len(loads := rows.groupby("load")) == len(closure.lines):
        for line, (_, own) in zip(closure.lines, loads, strict=True):
            stiffness.plot(
                own["speed_rpm"], q.STIFFNESS.shown(own["fixed_stiffness"]), ":", c=line.get_color()
            )
    caption = (
        "Solid lines follow the schedule. A dotted line is the best fixed closure's stiffness."
    )
    if supply := describe_supply(first):
        caption += f" The curves are for {supply.removeprefix(' and ')}."
    return embed(figure, "Closure schedule", caption)


def _add_valves(chapter: Chapter, rows: pd.DataFrame, folder: Path) -> None:
    chapter.warn_of(rows, _CONDITIONS, "valve loops")
    if (row := rows.iloc[0])["status"] != Status.OK:
        return
    phase = row["phase_margin_deg"]
    text = (
        f"At {describe_case(row)}, valves with a gain of {_VALVE_GAIN(row['gain'])}"
        f" have a gain margin of {row['gain_margin_db']:.1f} dB and"
        f" {f'a phase margin of {phase:.0f}°' if phase < 180 else 'an unlimited phase margin'}."
        f" That {'meets' if row['meets_rule'] else 'does NOT meet'} the rule of 8 dB and 30°."
    )
    remedy = "Lower the gain of the valves"
    if row["stable"]:
        text += (
            f" Under the cutting force, the journal moves {_ORBIT(row['journal'])} instead of"
            f" {_ORBIT(row['journal_alone'])} without valves, and the nose {_ORBIT(row['nose'])}"
            f" instead of {_ORBIT(row['nose_alone'])}. After a step of that force, the journal"
            f" overshoots by {100 * row['overshoot']:.0f} % and settles in"
            f" {q.rounded(1e3 * row['settling_time'])} ms, and a valve passes up to"
            f" {q.FLOW(row['peak_flow'])}."
        )
    else:
        meaning = "The valves make a vibration of the spindle grow instead of damping it."
        chapter.cautions.append(Caution("Unstable control loop", meaning, remedy, True))
    if row["saturates"] == 1:
        meaning = "The step needs more than largest_flow, so real valves achieve less than shown."
        chapter.cautions.append(Caution("The valves saturate", meaning, remedy, True))
    chapter.conclude("Flow valves", text)
    chapter.blocks.append(_valve_chart(row, folder))


def _valve_chart(row: pd.Series, folder: Path) -> Picture:
    figure, panels = new_figure(3.3, 3 if row["stable"] else 2)
    top = 30 * (row["phase_crossover_hz"] if pd.notna(row["phase_crossover_hz"]) else 1e3)
    loop = read_table(folder / "valve_loop.csv")
    loop = loop[loop["frequency_hz"].between(top / 1e4, top)]
    for number, colour in (("1", BLUE), ("2", figures.ORANGE)):
        panels[0].loglog(loop["frequency_hz"], loop[f"gain_{number}"], color=colour)
        panels[1].semilogx(loop["frequency_hz"], loop[f"phase_{number}_deg"], color=colour)
    for axes, title, level in ((panels[0], "gain", 1), (panels[1], "phase, °", -180)):
        axes.axhline(level, color=figures.INK, lw=0.8)
        axes.set(title=f"Open-loop {title}", xlabel=q.FREQUENCY.axis)
    if row["stable"]:
        step, axes = read_table(folder / "valve_step.csv"), panels[2]
        step = step[step["time"] <= (3 * row["settling_time"] if row["settling_time"] > 0 else 1e9)]
        axes.plot(
            1e3 * step["time"], _ORBIT.shown(step["journal_alone"]), color=GREY, label="No valves"
        )
        axes.plot(
            1e3 * step["time"], _ORBIT.shown(step["journal"]), color=BLUE, label="With valves"
        )
        axes.set(title=f"Step response of the journal, {_ORBIT.unit}", xlabel="Time, ms")
        axes.legend()
    caption = (
        "Rotation couples x and y, so the open loop has two curves, its characteristic loci. They"
        " belong to a forward and a backward whirl."
    )
    return embed(figure, "Control loop of the flow valves", caption)


def _add_closures(chapter: Chapter, rows: pd.DataFrame, allowed: float) -> None:
    chapter.warn_of(rows, _CONDITIONS, "closures under the cutting force")
    if rows["orbit"].notna().any():
        text = (
            f"At {q.SPEED(rows['speed_rpm'][0])} and closures of {q.CLOSURE.span(rows)}, the orbit"
            f" radius is {_ORBIT.span(rows)} at the journal and"
            f" {_ORBIT.like('nose_orbit', '').span(rows)} at the nose. The allowed radius at the"
            f" journal is {replace(_ORBIT, given=True)(allowed)}."
        )
        chapter.conclude("Orbit radius", text)


def _add_relay(chapter: Chapter, row: pd.Series, folder: Path, allowed: float) -> None:
    if row["outcome"] != "cycles":
        chapter.conclude("Relay control", _RELAY_OUTCOMES.get(row["outcome"], _NO_SOLUTION))
        return
    simulated, predicted = (
        f"{q.FREQUENCY(row[f'{prefix}frequency_hz'])}, with"
        f" ±{q.NUT_ANGLE(row[f'{prefix}nut_amplitude_deg'])} at the nut and"
        f" ±{_ORBIT(row[f'{prefix}orbit_amplitude'])} in the orbit radius"
        for prefix in ("", "predicted_")
    )
    chapter.conclude(
        "Relay control",
        f"The relay reaches a closure of {q.MICROMETRES(row['closure'])} in",
        f"{_TIME(row['approach_time'])}, and then oscillates in a limit cycle at {simulated}.",
        f"The describing function predicts {predicted}. That method neglects the third harmonic,",
        f"which is {100 * row['predicted_third_harmonic']:.0f} % of the first here.",
    )
    figure, (nut, orbit) = new_figure(2.8, 2)
    trace = read_table(folder / "relay_trace.csv")
    trace = trace.iloc[: len(trace) // 2]
    nut.plot(trace["time"], trace["pinion_angle_deg"], color=GREY, lw=1, label="Drive")
    nut.plot(trace["time"], trace["nut_angle_deg"], color=BLUE, label="Nut")
    nut.set(title="Angle of the drive and the nut, °", xlabel=_TIME.axis)
    orbit.plot(trace["time"], _ORBIT.of(trace), color=BLUE)
    orbit.axhline(
        _ORBIT.shown(allowed), color=figures.RED, ls="--", lw=1, label="Allowed orbit radius"
    )
    orbit.set(title=_ORBIT.axis, xlabel=_TIME.axis)
    figure.legend(loc="outside lower center", ncols=3)
    caption = f"The nut lags the drive by a play of {q.NUT_ANGLE(row['play_deg'])}, which is the"
    caption += " backlash of the gear plus the dead angle that the cone's friction adds."
    chapter.blocks.append(embed(figure, "Relay and cylinder: the limit cycle", caption))


def _add_stepper(chapter: Chapter, rows: pd.DataFrame) -> None:
    moves, last = rows[rows["move"] == "close"], rows[rows["move"] != "return"].iloc[-1]
    if pd.isna(last["orbit"]):
        text = _NO_SOLUTION
    elif last["reached"] and moves.empty:
        text = _RELAY_OUTCOMES["not_needed"]
    else:
        text = (
            f"The stepper motor {'reaches' if last['reached'] else 'does NOT reach'} the allowed"
            f" orbit. After {len(moves)} {'move' if len(moves) == 1 else 'moves'} with"
            f" {moves['pulses'].sum():,.0f} pulses in all, which take {_TIME(last['time'])}, the"
            f" orbit radius is {_ORBIT(last['orbit'])}."
        )
        columns = [
            q.ROW.like("pulses", "Pulses"),
            _TIME,
            q.NUT_ANGLE,
            _ORBIT.like("closure", "Closure"),
        ]
        columns += [_ORBIT, q.NUT_TORQUE.like("motor_torque", "Motor torque")]
        rows, note = sample(rows, 20), "The first move and the return also take up the backlash."
        names = list(rows["move"].str.capitalize())
        chapter.blocks.append(tabulate("Stepper and nut: the moves", rows, columns, note, names))
    chapter.conclude("Stepper control", text)
