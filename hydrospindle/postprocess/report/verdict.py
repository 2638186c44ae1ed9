"""The report's opening: what is wanted and met, what limits the design, and how far to trust it."""

import base64
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from hydrospindle.model.status import Status
from hydrospindle.postprocess.drawings.parts import Parts
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import duty_failure, serious_warnings
from hydrospindle.postprocess.report.figures import Picture
from hydrospindle.postprocess.report.requirements import (
    Demand,
    bearing_demands,
    spindle_requirements,
)
from hydrospindle.postprocess.report.results import (
    BearingResults,
    SpindleResults,
    TableFolder,
    solved_rows,
)
from hydrospindle.postprocess.report.spindle_figures import shaft_drawing
from hydrospindle.postprocess.report.workability import HAND_TORQUE
from hydrospindle.study.study import StudyDefinition

_MOST_BARS = 7
# The picture is as if the bearing's diameter took so many mm of paper.
_PICTURE_SIZE = 40.0
# These tables of the whole machine have rows with a status, and what such a row is called.
_MACHINE_ROWS = {
    "spindle/summary": "cases of the spindle",
    "spindle/error_motion": "orbits",
    "service/operating_cases": "rows of the operating cases",
    "service/pump_failure": "run-downs",
}


class Usage(NamedTuple):
    """How much of a limit the design uses up. One is all of it."""

    label: str
    fraction: float


@dataclass
class Verdict:
    """The verdict on a study, from the folder of its results."""

    study: StudyDefinition
    folder: Path

    @cached_property
    def _tables(self) -> TableFolder:
        return TableFolder(self.folder)

    @cached_property
    def _places(self) -> dict[str, str]:
        """The folder of each bearing that has been solved, by its name."""
        names = (*self.study.bearings, *self.study.thrust_bearings)
        places = {name: f"{self.study.folder_of(name)}/{name}" for name in names}
        return {name: at for name, at in places.items() if len(self._tables.table(f"{at}/points"))}

    @cached_property
    def _journals(self) -> dict[str, BearingResults]:
        names = (name for name in self._places if name in self.study.bearings)
        return {name: BearingResults.of(self.study, name, self.folder) for name in names}

    @cached_property
    def _spindle(self) -> SpindleResults | None:
        section, is_solved = self.study.spindle, len(self._tables.table("spindle/summary"))
        return SpindleResults(section, self.folder / "spindle") if section and is_solved else None

    @cached_property
    def _rows(self) -> dict[str, pd.DataFrame]:
        """Every table of solved rows, by what its rows are called."""
        paths = {f"{at}/points": f"points{self._of(name)}" for name, at in self._places.items()}
        tables = {noun: self._tables.table(path) for path, noun in (paths | _MACHINE_ROWS).items()}
        return {noun: rows for noun, rows in tables.items() if len(rows)}

    def _of(self, name: str) -> str:
        return f" of {name}" if len(self._places) > 1 or self._spindle else ""

    @cached_property
    def demands(self) -> list[Demand]:
        """What the study wants. The first is that every point has a solution."""
        lost = [
            f"{len(rows) - len(solved):,} of {len(rows):,} {noun} ({_causes(rows)})"
            for noun, rows in self._rows.items()
            if len(solved := solved_rows(rows)) < len(rows)
        ]
        if not self._rows:
            text = "Not known, as nothing was solved."
        elif lost:
            text = f"NOT met: no solution for {q.listed(lost)}."
        else:
            text = "Met: every point and case of the study has a solution."
        runs = Demand("Every point runs", bool(self._rows) and not lost, text)
        return [runs, *self._bearing_demands(), *self._machine_demands()]

    def _bearing_demands(self) -> Iterator[Demand]:
        for name, results in self._journals.items():
            for each in bearing_demands(results.section, results.points):
                yield each._replace(label=each.label + self._of(name))

    def _machine_demands(self) -> Iterator[Demand]:
        if spindle := self._spindle:
            for each in spindle_requirements(spindle, TableFolder(self.folder / "service")):
                yield Demand(each.quantity.label, each.is_met, each.text)
            if len(duty := spindle.table("duty")):
                failure = duty_failure(duty[duty["jacket"] == duty["jacket"].max()])
                yield Demand(
                    "Duty cycle", not failure, failure or "Met: the spindle gets through it."
                )
        if (
            len(runs := solved_rows(self._tables.table("service/pump_failure")))
            and runs["accumulator_volume"].any()
        ):
            speed = runs["touch_down_speed_rpm"].max()
            text = f"NOT met: a journal touches down at {q.TOUCH_DOWN_SPEED(speed)}."
            yield Demand(
                "Pump failure",
                not speed,
                text if speed else "Met: the shaft stops before it touches down.",
            )

    @cached_property
    def usages(self) -> list[Usage]:
        """The limits of which the most is used, in falling order."""
        found = [
            each for each in (*self._bearing_usages(), *self._spindle_usages()) if each.fraction > 0
        ]
        return sorted(found, key=lambda each: -each.fraction)[:_MOST_BARS]

    def _bearing_usages(self) -> Iterator[Usage]:
        for name, results in self._journals.items():
            rows, section, of = results.solved, results.section, self._of(name)
            # An overloaded point has no solution, and counts the most.
            yield Usage(
                f"Load capacity{of}", (results.points["load"] / results.points["capacity"]).max()
            )
            if (
                section.wanted_stiffness
                and (best := rows.groupby("closure")["stiffness"].min().max()) > 0
            ):
                yield Usage(f"Stiffness{of}", section.wanted_stiffness / best)
            if section.sleeve:
                yield Usage(
                    f"Sleeve's yield strength{of}",
                    rows["sleeve_stress"].max() / section.sleeve.material.yield_strength,
                )
            if results.sleeve is not None:
                yield Usage(
                    f"Torque by hand on the nut{of}",
                    results.sleeve["nut_torque"].max() / HAND_TORQUE,
                )
        for name, at in self._places.items():
            points, limit = (
                self._tables.table(f"{at}/points"),
                self._tables.table(f"{at}/speed_limit"),
            )
            yield from _speed_usage(f"Speed that heat allows{self._of(name)}", points, limit)
            if name in self.study.thrust_bearings and len(
                carried := self._tables.table(f"{at}/capacity")
            ):
                yield Usage(
                    f"Load capacity{self._of(name)}",
                    points["load_z"].abs().max() / carried["load_z"].abs().min(),
                )

    def _spindle_usages(self) -> Iterator[Usage]:
        if (spindle := self._spindle) is None:
            return
        for each in spindle_requirements(spindle, TableFolder(self.folder / "service")):
            if each.worst is not None and (worst := each.worst[each.quantity.column]) > 0:
                yield Usage(
                    each.quantity.label, (each.wanted / worst) ** (1 if each.is_least else -1)
                )
        rows = spindle.solved
        yield Usage(
            "Speed of the first bending mode",
            (rows["speed_rpm"].abs() / 60 / rows["first_frequency_hz"]).max(),
        )
        yield from _speed_usage(
            "Speed that heat allows", spindle.summary, spindle.table("speed_limit")
        )

    @property
    def limit(self) -> str:
        """The sentences on what limits the design."""
        texts = []
        for first in self.usages[:1]:
            used = f"the design uses {100 * first.fraction:.0f} % of it"
            texts.append(
                f"{first.label} is the"
                f" {'limit that is most exceeded' if first.fraction > 1 else 'nearest limit'}:"
                f" {used}."
            )
        if (spindle := self._spindle) and len(spindle.solved):
            sources = spindle.at("compliance").set_index("source")[["x", "y"]].sum(axis=1)
            share = 100 * sources.max() / sources.sum()
            texts.append(
                f"The softest part is “{sources.idxmax()}”, with {share:.0f} % of the"
                " compliance at the nose."
            )
        return " ".join(texts) or "No load or requirement of this study comes near a limit."

    @cached_property
    def obstacles(self) -> list[str]:
        """What cannot be built or worked."""
        return [
            f"In {name}: {each}" if self._of(name) else each
            for name in self._places
            for each in Parts.of_results(self.study, name, self.folder).obstacles
        ]

    @cached_property
    def doubts(self) -> list[str]:
        """The titles of the serious warnings of all that was solved."""
        tables = [*self._rows.values(), self._tables.table("spindle/stability_lobes")]
        return list(dict.fromkeys(title for rows in tables for title in serious_warnings(rows)))

    @property
    def trust(self) -> str:
        """The sentences on how far to trust the results."""
        texts = [
            (
                "Some results have serious warnings, which their chapters explain:"
                f" {q.listed(self.doubts)}."
            )
            if self.doubts
            else "No result has a serious warning."
        ]
        tables = (
            self._tables.table(f"{at}/errors").drop(columns="row", errors="ignore")
            for at in self._places.values()
        )
        if errors := [
            worst for each in tables if len(each) and (worst := each.max(axis=None)) >= 0
        ]:
            texts.append(
                f"The film's mesh error is about {q.rounded(100 * max(errors), 2)} % at the"
                " points that were checked."
            )
        if any(each.section.sleeve for each in self._journals.values()):
            texts.append(
                "Allow 5 % in a sleeve's stress, and far more in the nut's torque, which rests"
                " on assumed friction."
            )
        texts.append(
            "The model is verified by calculation, and no bearing with restrictors has been"
            " measured against it."
        )
        return " ".join(texts)

    @property
    def headline(self) -> str:
        """The verdict in one sentence."""
        missed = sum(not each.is_met for each in self.demands)
        if missed:
            return (
                f"The design misses {missed} of its {len(self.demands)} requirements."
                if len(self.demands) > 1
                else "The design does not run at every point."
            )
        text = (
            "The design meets all that the study wants"
            if len(self.demands) > 1
            else "The design runs at every point"
        )
        caveats = ["it cannot be built or worked as it stands"] * bool(self.obstacles)
        caveats += ["some of its results are in doubt"] * bool(self.doubts)
        return f"{text}, but {q.listed(caveats)}." if caveats else f"{text}."

    @property
    def picture(self) -> Picture | None:
        """The first bearing to scale or, without any, the shaft."""
        if (name := next(iter(self._places), None)) is None:
            return shaft_drawing(self._spindle)[0] if self._spindle else None
        parts = Parts.of_results(self.study, name, self.folder)
        data = base64.b64encode(parts.sketch(_PICTURE_SIZE).encode()).decode()
        title = f"The {parts.names[0]} of the bearing “{name}”"
        return Picture(
            f"data:image/svg+xml;base64,{data}",
            title,
            f"{title}. {parts.heading[-1]} The folder “drawings” has its sheets for the shop.",
        )

    def shown(self) -> dict[str, object]:
        """Return all that page.html shows of it."""
        keys = ("demands", "usages", "limit", "obstacles", "doubts", "trust", "headline", "picture")
        return {key: getattr(self, key) for key in keys}


def _causes(rows: pd.DataFrame) -> str:
    return ", ".join(sorted(set(rows["status"]) - {Status.OK})).replace("_", " ")


def _speed_usage(label: str, rows: pd.DataFrame, limits: pd.DataFrame) -> Iterator[Usage]:
    if len(limits) and (safe := limits["highest_safe_speed_rpm"].abs().min()) > 0:
        yield Usage(label, rows["speed_rpm"].abs().max() / safe)
